#pragma once

#include "bindings/common/call.hpp"
#include "bindings/common/options.hpp"

namespace blockggm::bindings {

/// The observations and variables that the options choose from a call's table. It copies no cells.
/// Everything throws Refusal, naming the place, on what is not a table of numbers.
class TableView {
 public:
  /// `call` must outlive this.
  explicit TableView(const Call& call, const TableOptions& options = {});

  std::int64_t rows() const { return rows_; }
  /// Those of the chosen variables, which are distinct. A table without names has x1, x2, ...
  std::vector<std::string> names() const;
  bool has_names() const { return has_names_; }
  /// Those of all the table's variables, and the positions among them of the chosen ones.
  const std::vector<std::string>& all_names() const { return all_names_; }
  const std::vector<int>& chosen() const { return chosen_; }
  /// Empty unless the rows have distinct names.
  std::vector<std::string> row_names() const;

  /// The positions among all_names() that `list` gives: by name, or as the language counts.
  std::vector<int> find(const Argument& list) const;
  /// Chooses these variables instead.
  void choose(const std::vector<std::string>& names);
  /// Of the chosen variables, keeps those at these places among them.
  void keep(const std::vector<int>& places);
  /// How findings refer to the observations.
  std::shared_ptr<const RowPlaces> places() const;

  /// One pass over the rows, which the user can interrupt. This view must outlive it.
  RowSource source() const;
  Matrix matrix() const;
  /// The chosen rows and columns of a table that is a square matrix with no missing cell.
  Matrix square() const;

 private:
  double cell(std::int64_t row, int variable) const;
  void check_numbers() const;
  void read_missing_codes(const Argument& marks);

  const Call* call_;
  bool is_transposed_;
  std::vector<std::vector<double>> missing_codes_;  // Of each variable, or none at all.
  std::int64_t rows_;
  bool has_names_;
  std::vector<std::string> all_names_;
  std::vector<int> chosen_;
};

/// Throws Refusal if a graph cannot have so many variables.
void check_variable_count(std::int64_t variables);

}  // namespace blockggm::bindings
