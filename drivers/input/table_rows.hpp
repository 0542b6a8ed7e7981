#pragma once

#include "core/analysis/prepare.hpp"
#include "io/table/transposed.hpp"

namespace blockggm {

/// The observations of a table, whichever way round it is.
struct TableRows {
  std::vector<std::string> labels;  ///< Of the variables. Those of a transposed table may repeat.
  std::vector<std::string> unused;  ///< The names of its other variables.
  RowSource rows;
  std::shared_ptr<const RowPlaces> places;
  std::vector<std::int64_t> lines{};  ///< Of the variables of a transposed table.

  /// Goes on with only the variables at these positions, which increase.
  void keep(const std::vector<int>& positions);
};

/// The chosen variables of a table, in one pass over its file. They stream from `reader`, which
/// must outlive the result, unless the table is transposed or the most variable are wanted.
TableRows read_rows(TableReader& reader, const VariableChoice& choice, Remarks& remarks);

}  // namespace blockggm
