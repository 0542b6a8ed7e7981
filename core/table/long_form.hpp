#pragma once

#include <optional>

#include "core/base/finding.hpp"

namespace blockggm {

/// The first cells of a column, as numbers that are equal where the cells are.
struct HashedColumn {
  std::string name;
  bool is_text = false;
  bool is_variable = false;
  std::vector<std::size_t> cells{};
};

/// The signs that a table has a row for each value, and not for each observation.
class LongForm {
 public:
  static constexpr int kMostColumns = 30;  ///< A table with more is never taken to be long.

  LongForm() = default;
  explicit LongForm(const std::vector<HashedColumn>& columns);

  /// Whether the rows go through the pairs of two columns, of which one is text.
  bool has_keys() const { return !keys_.empty(); }
  /// A sentence that says so, for the end of another, or else nothing.
  std::string remark() const;
  /// If just one of several variables varies with both of those.
  std::optional<Finding> doubt_of(const std::string& source) const;

 private:
  std::string keys_;
  std::string value_;
};

}  // namespace blockggm
