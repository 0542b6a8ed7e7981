#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace blockggm {

/// Finds the user's names. Letter case, spaces, dots and underscores may differ, as between "Sepal
/// length" and R's "Sepal.length", as long as only one name fits.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);

  /// The positions of the names equal to `name`, or else that of the only one like it.
  std::vector<int> find_all(const std::string& name) const;
  std::optional<int> find(const std::string& name) const;
  /// Those of find_all(), or else of all the names that fit `name` as a pattern, in their order.
  std::vector<int> find_fitting(const std::string& name) const;

 private:
  std::map<std::string, std::vector<int>> exact_;
  std::map<std::string, std::vector<int>> loose_;
};

/// Whether `pattern` has a *, which stands for any letters, and `name` fits it. Letter case counts.
bool fits_pattern(std::string_view name, std::string_view pattern);

/// Where each of `wanted` stands among `names`, and those that are not there.
struct NameOrder {
  std::vector<int> positions;
  std::vector<std::string> absent;

  NameOrder(const std::vector<std::string>& wanted, const std::vector<std::string>& names);
};

/// Those that stand more than once, each once.
std::vector<std::string> repeated_among(const std::vector<std::string>& names);

/// The one number in a name, such as W_899.3 or 900nm, if it has one.
std::optional<double> number_in_name(std::string name);

}  // namespace blockggm
