#pragma once

#include <vector>

// The convergence diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Each
// splits every chain in half. Each is NaN if the draws are all equal or not all finite, or if there
// are fewer than six to a chain.

namespace blockggm {

/// The draws of one scalar: chains of equal length.
using ChainDraws = std::vector<std::vector<double>>;

/// The larger of the split R-hats of the rank-normalised draws and of their rank-normalised
/// distances from the median. Infinite if each chain is constant, but they differ.
double rank_rhat(const ChainDraws& chains);

/// The effective sample size of the rank-normalised draws.
double bulk_ess(const ChainDraws& chains);

/// The smaller of the effective sample sizes of the 5% and 95% quantiles.
double tail_ess(const ChainDraws& chains);

/// The `level` quantile, interpolated as R does by default. NaNs are passed over.
double quantile(std::vector<double> values, double level);

/// The rank of each value, from 1. Ties share the mean of their ranks.
std::vector<double> average_ranks(const std::vector<double>& values);

}  // namespace blockggm
