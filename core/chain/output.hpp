#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/chain/group_tally.hpp"
#include "core/chain/inclusion.hpp"
#include "core/graph/partition.hpp"
#include "core/tally/histograms.hpp"
#include "core/tally/tally.hpp"

namespace blockggm {

/// One stored state of a chain.
struct Draw {
  std::int64_t iteration = 0;  ///< Counted from 1, after burn-in.
  double weight = 1;           ///< The waiting time for birth-death, and 1 otherwise.
  std::vector<int> blocks;     ///< The blocks present, in increasing order.
  /// K's diagonal, then its entries on each of `blocks` in the order of Partition::for_each_edge.
  std::vector<double> entries;
  /// The values of ChainOutput::parameters, one array after another.
  std::vector<double> parameters;

  /// K on the scale that the sampler saw, or the coefficients if `partition` is directed.
  Matrix precision(const Partition& partition) const;
  void transfer(Archive& archive);
};

/// The size of an edge whose entry of K is `value`, and whose ends have these on K's diagonal: its
/// partial correlation. That of an arrow is its coefficient, `value` itself.
inline double edge_weight(const Partition& partition, double value, double first, double second) {
  return partition.is_directed() ? value : -value / std::sqrt(first * second);
}

/// A scalar at each of ChainOutput::trace_iterations.
struct Trace {
  std::string name;
  std::vector<double> values;

  void transfer(Archive& archive) { archive("name", name)("values", values); }
};

/// A graph, and the weight of the iterations spent in it while it was tracked: a lower bound.
struct GraphVisits {
  std::vector<int> blocks;
  double weight = 0;

  void transfer(Archive& archive) { archive("blocks", blocks)("weight", weight); }
};

/// What a chain has learnt of a network since burn-in. Its size is bounded however long the chain
/// runs.
struct ChainOutput {
  std::int64_t iterations = 0;
  double weight = 0;  ///< The total weight of those iterations.
  std::int64_t proposals = 0;
  std::int64_t accepted = 0;

  /// The probability that a free block was present in the chain's first graph.
  std::optional<double> start_density;

  InclusionTally inclusion;
  /// Under sparse blocks, where `inclusion` is of single edges: whether each block of the groups is
  /// linked. `graphs` and the trace graph_size then count those links.
  std::optional<InclusionTally> links;
  /// Where the groups are learnt, in place of `links` and `graphs`.
  std::optional<GroupTally> groups;
  /// For each of tallies(), if the chain keeps it and no earlier release began the chain.
  std::vector<std::optional<Histograms>> tallied = decltype(tallied)(tallies().size());
  /// Σ weight · K over every iteration, on the sampler's scale. Empty in a directed network.
  Matrix precision_sum;
  /// Σ weight · edge_weight(), with 1 in its place on the diagonal of an undirected network.
  Matrix edge_weight_sum;
  std::vector<GraphVisits> graphs;  ///< The most visited ones, in no order.

  /// Evenly spaced, at most 1,000. `traces` are graph_size (blocks present), edges, log_likelihood,
  /// acceptance (the rate since the previous point), weight, then the scalar `parameters`.
  std::vector<std::int64_t> trace_iterations;
  std::vector<Trace> traces;

  std::vector<Draw> draws;
  /// The names and axes of the model's parameters, and then the prior's. Their `values` are empty.
  std::vector<LabelledArray> parameters;
  Record model_totals;

  /// The largest error found in the running Σ = K⁻¹, relative to √(Σ_ii Σ_jj). Above
  /// kCovarianceErrorLimit the chain's numbers are not to be trusted.
  double covariance_error = 0;

  /// Those of Problem::networks. transfer() leaves them out, for each is saved with its network.
  std::vector<ChainOutput> networks;

  void transfer(Archive& archive);
};

inline constexpr double kCovarianceErrorLimit = 1e-3;

}  // namespace blockggm
