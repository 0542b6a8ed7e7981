#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/chain/output.hpp"
#include "core/model/problem.hpp"
#include "core/posterior/intervals.hpp"
#include "core/posterior/learnt_groups.hpp"
#include "core/posterior/selection.hpp"

namespace blockggm {

struct TraceDiagnostics {
  std::string name;
  double mean = 0;
  double rhat = 0;
  double bulk_ess = 0;
  double tail_ess = 0;
  /// The share of points at the median. Near 1, the other diagnostics rest on a few excursions.
  double constancy = 0;
};

/// "a – b" for the block between the groups a and b, and "within a" for a self-loop. An arrow is
/// "a → b".
std::string block_name(const Partition& partition, int block);

/// What a fit says of each block of a partition.
struct BlockEvidence {
  Partition partition;
  InclusionEstimate inclusion;
  std::vector<double> prior;  ///< Each block's marginal prior probability.

  std::string block_name(int block) const { return blockggm::block_name(partition, block); }
  SelectedBlocks select(const Selection& selection) const {
    return select_blocks(inclusion.probability, prior, selection);
  }
  Reruns reruns(const Selection& selection) const {
    return imagine_reruns(inclusion.probability, inclusion.error, prior, selection);
  }
  /// The p×p adjacency matrix of the graph that has the blocks flagged in `present`.
  Matrix expand(const std::vector<std::uint8_t>& present) const {
    return partition.variable_matrix(std::vector<double>(present.begin(), present.end()));
  }
  /// Spreads a value for each block over an M×M matrix.
  Matrix by_group(const auto& values) const {
    return partition.group_matrix(std::vector<double>(values.begin(), values.end()));
  }
  Matrix bayes_factors() const {
    return by_group(inclusion.probability).binaryExpr(by_group(prior), &bayes_factor);
  }
  /// "edge" if every group is one variable, and otherwise "block".
  std::string unit() const { return partition.has_only_singletons() ? "edge" : "block"; }
};

/// What the chains of one fit say of a network. Its own blocks are those of the user's groups.
struct PosteriorSummary : BlockEvidence {
  std::string name;  ///< Empty for the first network.
  std::vector<std::string> variables;
  /// Under sparse blocks, each edge as a block of its own. Its `prior` is from edges_fixed_by().
  std::optional<BlockEvidence> sparse_edges;
  /// If the groups were learnt. `partition` is then their point estimate.
  std::optional<LearntGroups> learnt;

  int chains = 0;               ///< Those that left burn-in.
  std::int64_t iterations = 0;  ///< After burn-in, over all of them.
  double acceptance = 0;
  /// Whether an iteration made at most one proposal among several blocks, as the paper's samplers
  /// do.
  bool is_one_at_a_time = false;
  /// (Σw)² / (N Σw²) over the traced weights w: 1 unless the sampler weights its states.
  double weight_evenness = 1;
  double covariance_error = 0;  ///< The largest of any chain.

  /// If the chains did not start from different graphs, ChainOutput::start_density.
  std::optional<double> shared_start;

  /// The most visited graphs, most first. Their weights are lower bounds on their probabilities.
  std::vector<GraphVisits> graphs;

  Matrix precision_mean;  ///< In the data's own units. Empty in a directed network.
  Matrix edge_weight;     ///< The posterior mean of edge_weight().
  MatrixInterval edge_weight_interval;

  std::vector<TraceDiagnostics> traces;

  /// The evidence that decides the edges: their own, or that of their whole blocks.
  const BlockEvidence& edges() const { return sparse_edges ? *sparse_edges : *this; }
  /// What an edge's weight is called in arrays, and in words.
  std::string weight_name() const {
    return partition.is_directed() ? "coefficient" : "partial_correlation";
  }
  std::string weight_words() const {
    return partition.is_directed() ? "coefficient" : "partial correlation";
  }
  /// p×p.
  Matrix edge_probability() const;
  /// For each block, the mean share of its edges that are present.
  std::vector<double> block_density() const;
};

/// Pools `chains`, of which at least one must have left burn-in.
PosteriorSummary summarise_posterior(const Problem& problem, std::span<const ChainOutput> chains);

/// K_ij / (scale_i · scale_j).
Matrix in_data_units(const Matrix& precision, const Vector& scale);

}  // namespace blockggm
