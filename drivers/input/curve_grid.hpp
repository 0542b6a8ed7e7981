#pragma once

#include <string>
#include <vector>

#include "core/base/finding.hpp"
#include "io/table/reader.hpp"

namespace blockggm {

/// The grid of the curves in `table`, which came from `reader`: from `grid_file` if that is given,
/// else from the header (899.327, W_899.327, X899.327, 899.327nm), else 1, 2, ... The InputError
/// lists all columns that are off the grid. It or `findings` tells if the curves look like columns.
std::vector<double> find_grid(const Table& table, const TableReader& reader,
                              const std::string& grid_file, const TableOptions& options,
                              Findings& findings, Remarks& remarks);

}  // namespace blockggm
