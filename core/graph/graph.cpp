#include "core/graph/graph.hpp"

#include <algorithm>

namespace blockggm {

Graph Graph::from_adjacency(const Matrix& adjacency) {
  Graph graph(static_cast<int>(adjacency.rows()));
  for (int j = 0; j < graph.nodes(); ++j) {
    for (int i = 0; i < j; ++i) {
      if (adjacency(i, j) != 0) graph.set_edge(i, j, true);
    }
  }
  return graph;
}

Matrix Graph::adjacency() const {
  Matrix result = Matrix::Zero(nodes(), nodes());
  for (int j = 0; j < nodes(); ++j) {
    for (const int i : neighbours_[j]) result(i, j) = 1;
  }
  return result;
}

bool Graph::has_edge(int i, int j) const {
  return std::binary_search(neighbours_[i].begin(), neighbours_[i].end(), j);
}

void Graph::set_edge(int i, int j, bool present) {
  if (i == j) return;
  for (const auto& [from, to] : {std::pair(i, j), std::pair(j, i)}) {
    auto& list = neighbours_[from];
    const auto place = std::lower_bound(list.begin(), list.end(), to);
    if ((place != list.end() && *place == to) == present) return;
    present ? list.insert(place, to) : list.erase(place);
  }
  edges_ += present ? 1 : -1;
}

void Graph::transfer(Archive& archive) {
  int size = nodes();
  std::vector<int> ends;
  for (int j = 0; j < size; ++j) {
    for (const int i : neighbours_[j]) {
      if (i < j) ends.insert(ends.end(), {i, j});
    }
  }
  archive("nodes", size)("ends", ends);
  if (!archive.loading()) return;
  *this = Graph(size);
  for (std::size_t k = 0; k + 1 < ends.size(); k += 2) set_edge(ends[k], ends[k + 1], true);
}

}  // namespace blockggm
