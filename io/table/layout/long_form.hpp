#pragma once

#include "io/table/layout/roles.hpp"

namespace blockggm {

/// The signs that a table has a row for each value, and not for each observation.
struct LongForm {
  /// "'sample' and 'assay'", if the rows go through the pairs of two columns, of which one is text.
  std::string keys;
  /// The column that varies with both, if just one of the `variables` does.
  std::string value;
};

LongForm find_long_form(const std::vector<TableColumn>& columns, const std::vector<int>& variables,
                        TableSample rows, int width);

}  // namespace blockggm
