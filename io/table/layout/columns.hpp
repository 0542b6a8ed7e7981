#pragma once

#include "io/table/layout/header.hpp"

namespace blockggm {

/// What becomes of each field of a row.
struct ColumnPlan {
  std::vector<int> fields;          ///< Those that are read as numbers, in the order of `names`.
  std::vector<std::string> names;   ///< Distinct.
  std::vector<std::string> unused;  ///< The names of the other columns.
  std::vector<int> blank;           ///< Fields with no name and no content, which must stay so.
  int row_names = -1;               ///< The field that labels the rows, if any.
};

/// Whether columns of this name, such as "id" or "sample", usually label the rows.
bool is_label_name(std::string_view name);

/// Sets aside row names and identifiers, applies --select and --drop, and remarks on each. `header`
/// is TableHead::names. Throws InputError for unknown or repeated names and for columns of text.
ColumnPlan plan_columns(const std::vector<std::string>& header, TableSample rows,
                        const LayoutContext& context);

}  // namespace blockggm
