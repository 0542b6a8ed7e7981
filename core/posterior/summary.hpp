#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/chain/output.hpp"
#include "core/model/problem.hpp"
#include "core/posterior/intervals.hpp"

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

/// What the chains of one fit say together.
struct PosteriorSummary {
  std::vector<std::string> variables;
  Partition partition;

  int chains = 0;               ///< Those that left burn-in.
  std::int64_t iterations = 0;  ///< After burn-in, over all of them.
  double acceptance = 0;
  /// (Σw)² / (N Σw²) over the traced weights w: 1 unless the sampler weights its states.
  double weight_evenness = 1;
  double covariance_error = 0;  ///< The largest of any chain.

  InclusionEstimate inclusion;
  std::vector<double> prior;  ///< Each block's marginal prior probability.
  /// The most visited graphs, most first. Their weights are lower bounds on their probabilities.
  std::vector<GraphVisits> graphs;

  Matrix precision_mean;  ///< In the data's own units.
  Matrix partial_correlation;
  MatrixInterval partial_correlation_interval;

  std::vector<TraceDiagnostics> traces;

  /// "a – b" for the block between the groups a and b, and "within a" for a self-loop.
  std::string block_name(int block) const;
};

/// Pools `chains`, of which at least one must have left burn-in.
PosteriorSummary summarise_posterior(const Problem& problem, std::span<const ChainOutput> chains);

/// K_ij / (scale_i · scale_j).
Matrix in_data_units(const Matrix& precision, const Vector& scale);

}  // namespace blockggm
