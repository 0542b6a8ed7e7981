#pragma once

#include <cstdint>
#include <vector>

#include "core/chain/chain.hpp"

namespace blockggm {
struct Moves;
}

namespace blockggm::test {

/// A well-conditioned matrix with no zeros.
Matrix random_positive_definite(int size, Rng& rng);
Graph random_graph(int nodes, double density, Rng& rng);

/// Zero-mean Gaussian rows, neither centred nor scaled.
Problem problem_from_rows(const Matrix& rows, Partition partition);
/// No data, so that the posterior is the prior.
Problem prior_problem(const std::vector<int>& group_sizes, double theta);
/// `size` rows from Normal(0, K⁻¹).
Matrix gaussian_rows(const Matrix& precision, int size, Rng& rng);

/// The posterior probability of every graph, by the normalising constants: exact where the graph is
/// decomposable, and otherwise from `samples` Monte Carlo draws. Bit k of the index is block k.
std::vector<double> enumerate_graphs(const Problem& problem, int samples);
/// Each block's probability under such a distribution.
std::vector<double> block_marginals(const std::vector<double>& by_graph);

/// Runs `chains` chains for `iterations` after burn-in, and pools them.
InclusionEstimate sample_inclusion(const Problem& problem, const ChainSettings& settings,
                                   std::int64_t iterations, int chains = 1, std::uint64_t seed = 1);

/// Runs the collapsed sampler with only `moves` after burn-in. Returns plain frequencies, and the
/// number of moves accepted.
std::pair<InclusionEstimate, int> run_moves(const Problem& problem, const Moves& moves,
                                            int iterations);

/// Rows whose variables are a common factor plus unit noise, with this correlation.
Matrix equicorrelated_rows(int size, int variables, double correlation, Rng& rng);

double largest_gap(const std::vector<double>& a, const std::vector<double>& b);

}  // namespace blockggm::test
