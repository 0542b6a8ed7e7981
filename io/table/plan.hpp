#pragma once

#include <string>
#include <vector>

namespace blockggm {

enum class TableKind {
  kObservations,  ///< Rows are many and alike, so a row or column that is unlike them is a label.
  kCurves,        ///< The same, with a grid for columns.
  kMatrix  ///< Any numbers are possible, so only text and quotes mark a label. It has no gaps.
};

/// What becomes of each field of a row.
struct ColumnPlan {
  std::vector<int> fields;          ///< Those that are read as numbers, in the order of `names`.
  std::vector<std::string> names;   ///< Distinct, unless the table is transposed.
  std::vector<std::string> header;  ///< The name of every field.
  std::vector<std::string> unused;  ///< The names of the other columns.
  std::vector<std::pair<std::string, int>> covariates;  ///< Their names and fields.
  std::vector<int> blank;            ///< Fields with no name and no content, which must stay so.
  int row_names = -1;                ///< The field that labels the rows, if any.
  std::vector<bool> is_categorical;  ///< For each field: whether it holds words that recur.
  /// Of curves: the columns of text, which are not read. In other tables they are refused.
  std::vector<std::string> text;

  /// Of a transposed table: the names in --select and --drop that no column has.
  std::vector<std::string> selected_rows;
  std::vector<std::string> dropped_rows;

  /// A clause that tells why the rows seem to be variables, unless the user has said what they are.
  std::string sign_of_variables_in_rows;
  /// A leading column, read or not, that looks like the grid of curves that run down the others.
  std::string grid_column;
};

}  // namespace blockggm
