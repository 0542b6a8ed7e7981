#include "drivers/input/graph_file.hpp"

#include "core/analysis/given_forms.hpp"
#include "io/table/table.hpp"

namespace blockggm {

NamedGraph read_graph_file(const std::string& source, const TableOptions& options,
                           Remarks& remarks) {
  Table table = read_square_matrix(source, options, remarks);
  return {graph_of_cells(std::move(table.values), source), std::move(table.columns)};
}

}  // namespace blockggm
