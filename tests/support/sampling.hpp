#pragma once

#include <cstdint>
#include <vector>

#include "core/analysis/stopping.hpp"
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
/// The same problem with each variable a group of its own. Each edge takes its block's θ.
Problem without_groups(Problem problem);
/// The same problem with sparse blocks in place of whole ones.
Problem with_sparse_blocks(Problem problem, const std::optional<BlockDensity>& density);
/// `size` rows from Normal(0, K⁻¹).
Matrix gaussian_rows(const Matrix& precision, int size, Rng& rng);

/// The posterior probability of every graph, by the normalising constants: exact where the graph is
/// decomposable, and otherwise from `samples` Monte Carlo draws. Bit k of the index is block k.
/// If `more_samples` is given, the graphs that prove probable are worked out again from that many.
std::vector<double> enumerate_graphs(const Problem& problem, int samples, int more_samples = 0);
/// Each block's probability under such a distribution.
std::vector<double> block_marginals(const std::vector<double>& by_graph);

/// Runs `chains` chains for `iterations` after burn-in, and pools them.
InclusionEstimate sample_inclusion(const Problem& problem, const ChainSettings& settings,
                                   std::int64_t iterations, int chains = 1, std::uint64_t seed = 1);

/// The outputs of `chains` chains under `rule`.
std::vector<ChainOutput> run_chains(const Problem& problem, const ChainSettings& settings,
                                    const Rng& streams, int chains, const StoppingRule& rule);

/// Of a table with NaN for a missing cell.
IncompleteData incomplete_data(const Matrix& table, bool centred);

/// Runs the collapsed sampler with only `moves` after burn-in. Returns plain frequencies, and the
/// number of moves accepted.
std::pair<InclusionEstimate, int> run_moves(const Problem& problem, const Moves& moves,
                                            int iterations);

/// Rows whose variables are a common factor plus unit noise, with this correlation.
Matrix equicorrelated_rows(int size, int variables, double correlation, Rng& rng);

double largest_gap(const std::vector<double>& a, const std::vector<double>& b);

}  // namespace blockggm::test
