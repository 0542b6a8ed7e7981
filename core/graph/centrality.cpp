#include "core/graph/centrality.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/linear_algebra.hpp"

namespace blockggm {

Matrix centralities(const Matrix& precision, const Graph& graph, const Vector& variances,
                    std::span<const int> group_of) {
  const Vector scales = precision.diagonal().cwiseSqrt().cwiseInverse();
  Matrix values = Matrix::Zero(graph.nodes(), kCentralities);
  for (int j = 0; j < graph.nodes(); ++j) {
    if (graph.neighbours(j).empty()) continue;
    double strength = 0;
    double influence = 0;
    double bridge = 0;
    for (const int k : graph.neighbours(j)) {
      const double partial = -precision(k, j) * scales[k] * scales[j];
      strength += std::abs(partial);
      influence += partial;
      bridge += group_of[k] != group_of[j] ? std::abs(partial) : 0;
    }
    values.row(j) << strength, influence, bridge, count(graph.neighbours(j)),
        std::max(0.0, 1 - 1 / (precision(j, j) * variances[j]));
  }
  return values;
}

Matrix centralities(const Matrix& precision, std::span<const int> group_of) {
  return centralities(precision, Graph::from_adjacency(precision), inverse(precision).diagonal(),
                      group_of);
}

}  // namespace blockggm
