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

double sparse_prior(const Problem& problem, const std::vector<int>& counts, bool is_truncated) {
  const Partition& groups = problem.groups();
  const auto& density = problem.sparse.value().density;
  static const std::vector<DensityNode> kLearnt = density_nodes();
  const std::vector<DensityNode> fixed{
      {density ? density->alpha : 0, density ? density->beta : 0, 1}};
  double result = 1;
  for (const bool is_within : {true, false}) {
    std::vector<int> linked;
    int unlinked = 0;
    for (int block = 0; block < count(counts); ++block) {
      if (groups.blocks()[block].is_loop() != is_within) continue;
      counts[block] > 0 ? linked.push_back(block) : void(++unlinked);
      const double theta = problem.graph_prior.inclusion(block);
      if (!problem.graph_prior.learns_theta()) result *= counts[block] > 0 ? theta : 1 - theta;
    }
    if (problem.graph_prior.learns_theta()) {
      result *= std::beta(2.0 + count(linked), 3.0 + unlinked) / std::beta(2, 3);
    }
    double patterns = 0;
    for (auto [alpha, beta, weight] : density ? fixed : kLearnt) {
      for (const int block : linked) {
        weight *=
            pattern_probability(alpha, beta, counts[block], groups.edges_in(block), is_truncated);
      }
      patterns += weight;
    }
    result *= patterns;
  }
  return result;
}

Graph draw_sparse_graph(const Partition& groups, Rng& rng, std::vector<double>& parameters) {
  Graph graph(groups.variables());
  for (const bool is_within : {true, false}) {
    const double theta = rng.uniform();
    const double mean = rng.uniform();
    const double total = std::exp(1.5 + 2 * rng.normal());
    parameters.insert(parameters.end(), {theta, mean, total});
    for (int block = 0; block < count(groups.blocks()); ++block) {
      if (groups.blocks()[block].is_loop() != is_within || !rng.bernoulli(theta)) continue;
      for (int present = 0; present == 0;) {  // Pólya's urn, until it gives an edge.
        int seen = 0;
        groups.for_each_edge(block, [&](int i, int j) {
          if (!rng.bernoulli((total * mean + present) / (total + seen++))) return;
          graph.set_edge(i, j, true);
          ++present;
        });
      }
    }
  }
  return graph;
}

}  // namespace blockggm::test
