#include "tests/support/sparse_prior.hpp"

#include <cmath>
#include <numbers>

namespace blockggm::test {

double pattern_probability(double alpha, double beta, int present, int possible,
                           bool is_truncated) {
  double pattern = 1;
  double empty = 1;
  for (int edge = 0; edge < possible; ++edge) {
    pattern *= (edge < present ? alpha + edge : beta + (edge - present)) / (alpha + beta + edge);
    empty *= (beta + edge) / (alpha + beta + edge);
  }
  return is_truncated ? pattern / (1 - empty) : pattern;
}

std::vector<DensityNode> density_nodes() {
  constexpr int kMeans = 100;
  constexpr double kStep = 0.25;
  std::vector<DensityNode> nodes;
  for (int i = 0; i < kMeans; ++i) {
    for (int k = -20; k <= 20; ++k) {
      const double mean = (i + 0.5) / kMeans;
      const double z = k * kStep;
      const double total = std::exp(1.5 + 2 * z);
      nodes.push_back({total * mean, total * (1 - mean),
                       kStep * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi) / kMeans});
    }
  }
  return nodes;
}

std::vector<int> counts_in(unsigned graph, const Partition& groups) {
  std::vector<int> counts(groups.blocks().size());
  for (int i = 0; i < groups.variables(); ++i) {
    for (int j = i + 1; j < groups.variables(); ++j, graph >>= 1) {
      if ((graph & 1) != 0) ++counts[groups.block_between(groups.group_of(i), groups.group_of(j))];
    }
  }
  return counts;
}

}  // namespace blockggm::test
