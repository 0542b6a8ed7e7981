#pragma once

#include <map>

#include "io/table/records.hpp"

namespace blockggm {

/// The codes whose labels say that they are no answer, though the file does not declare them
/// missing.
class NonAnswers {
 public:
  /// The next variable has the labels of this `set`.
  void add_variable(std::string set) { sets_.push_back(std::move(set)); }
  /// `code` is spelt as in the cells.
  void add_label(const std::string& set, const std::string& code, const std::string& label);

  /// Notes which of them occur, once all the labels are known.
  void look_at(const TableRecord& row);
  /// Doubts the columns that were read with such a code as a value.
  void review(const std::string& file, const ColumnPlan& plan,
              const std::vector<CellParser>& parsers, Findings& findings) const;

 private:
  /// Null if it has none such.
  const std::string* label_of(int field, const std::string& code) const;

  std::vector<std::string> sets_;
  std::map<std::string, std::map<std::string, std::string>> labels_;  // By set and code.
  std::map<int, std::map<std::string, std::int64_t>> cells_;          // By field and code.
};

}  // namespace blockggm
