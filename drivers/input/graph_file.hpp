#pragma once

#include <string>
#include <vector>

#include "core/graph/graph.hpp"
#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

namespace blockggm {

struct NamedGraph {
  Graph graph;
  std::vector<std::string> variables;
};

/// Reads an adjacency matrix of zeros and ones: symmetric, or with one triangle empty. The diagonal
/// is passed over. Throws InputError, naming the cell, on any other.
NamedGraph read_graph_file(const std::string& source, const TableOptions& options,
                           Remarks& remarks);

}  // namespace blockggm
