#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/chain/group_tally.hpp"
#include "core/chain/histograms.hpp"
#include "core/chain/inclusion.hpp"
#include "core/graph/partition.hpp"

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

  /// K on the scale that the sampler saw.
  Matrix precision(const Partition& partition) const;
  void transfer(Archive& archive);
};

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

/// What a chain has learnt since burn-in. Its size is bounded however long the chain runs.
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
  std::optional<Histograms> centralities;  ///< Of the matrix that centralities() gives.
  Matrix precision_sum;  ///< Σ weight · K over every iteration, on the sampler's scale.
  Matrix
      partial_correlation_sum;  ///< Σ weight · (−K_ij / √(K_ii K_jj)), with weight on the diagonal.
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

  void transfer(Archive& archive);
};

inline constexpr double kCovarianceErrorLimit = 1e-3;

}  // namespace blockggm
