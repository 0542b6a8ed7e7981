#pragma once

#include <string>
#include <vector>

#include "io/table/table.hpp"

namespace blockggm {

/// The grid of the curves in `table`, which came from `source`: from `grid_file` if that is given,
/// else from the header (899.327, W_899.327, X899.327, 899.327nm), else 1, 2, ... Hints, in a
/// warning or the InputError, if the curves look like the table's columns.
std::vector<double> find_grid(const Table& table, const std::string& source,
                              const std::string& grid_file, const TableOptions& options,
                              Remarks& remarks);

}  // namespace blockggm
