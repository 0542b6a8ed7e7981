#include "drivers/input/graph_file.hpp"

#include <fmt/format.h>

#include "io/table/table.hpp"

namespace blockggm {

NamedGraph read_graph_file(const std::string& source, const TableOptions& options,
                           Remarks& remarks) {
  Table table = read_square_matrix(source, options, remarks);
  Matrix& cells = table.values;
  for (int i = 0; i < cells.rows(); ++i) {
    for (int j = 0; j < cells.cols(); ++j) {
      if (cells(i, j) == 0 || cells(i, j) == 1) continue;
      throw InputError(
          fmt::format("{}: row {}, column {} is {}, but an adjacency matrix has only 0 and 1",
                      source, i + 1, j + 1, cells(i, j)));
    }
  }
  if (cells.isUpperTriangular(0) || cells.isLowerTriangular(0)) {
    cells = cells.cwiseMax(cells.transpose()).eval();
  }
  return {Graph::from_adjacency(symmetrised(cells, source)), std::move(table.columns)};
}

}  // namespace blockggm
