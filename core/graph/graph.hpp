#pragma once

#include <span>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

/// An undirected graph on the nodes 0, ..., p − 1, without self-loops.
class Graph {
 public:
  explicit Graph(int nodes = 0) : neighbours_(nodes) {}

  /// Joins i and j where `adjacency(i, j)` is not zero. Reads above the diagonal only.
  static Graph from_adjacency(const Matrix& adjacency);
  Matrix adjacency() const;

  int nodes() const { return count(neighbours_); }
  int edges() const { return edges_; }
  bool has_edge(int i, int j) const;
  void set_edge(int i, int j, bool present);
  /// In increasing order.
  std::span<const int> neighbours(int node) const { return neighbours_[node]; }

  bool operator==(const Graph&) const = default;
  void transfer(Archive& archive);

 private:
  std::vector<std::vector<int>> neighbours_;
  int edges_ = 0;
};

}  // namespace blockggm
