#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// The installed interface of blockggm. Functions throw std::invalid_argument, naming the cause, for
// input that must change, and std::runtime_error if the arithmetic breaks down. The same seed gives
// the same numbers for any number of threads.

namespace blockggm {
inline namespace v1 {

/// A matrix stored row after row.
struct DenseMatrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> values;

  double operator()(int row, int column) const {
    return values[static_cast<std::size_t>(row) * columns + column];
  }
};

/// The parameters of the density ∝ |K|^((b−2)/2) exp(−tr(K D)/2).
struct GWishartParameters {
  double shape = 3;           ///< b, above 2.
  DenseMatrix inverse_scale;  ///< D, positive definite. Empty for the identity.
};

struct FitOptions {
  enum class Model { kGaussian, kCopula };
  enum class Sampler { kCollapsed, kBdrj, kBirthDeath };

  /// The name of each variable's group. Empty makes each variable a group of its own.
  std::vector<std::string> groups;
  Model model = Model::kGaussian;
  bool center = true;  ///< False if the mean is known to be zero.
  bool scale = true;   ///< Whether variables are scaled to unit variance before D is applied.

  /// The prior probability of each block. Without it θ ~ Beta(1, 1).
  std::optional<double> theta;
  GWishartParameters prior;

  Sampler sampler = Sampler::kCollapsed;
  int chains = 4;
  /// Of each chain. Without `iterations`, they run until they have converged or reach a cap.
  std::optional<std::int64_t> burn_in;
  std::optional<std::int64_t> iterations;
  std::uint64_t seed = 1;
  int threads = 1;

  /// The Bayesian false discovery rate at which FitResult::graph is chosen.
  double bfdr = 0.05;
};

struct FitResult {
  /// The M groups, in order of first appearance.
  std::vector<std::string> groups;
  DenseMatrix block_probability;    ///< M×M, with the blocks within groups on the diagonal.
  DenseMatrix block_error;          ///< M×M: the Monte Carlo standard errors of those.
  DenseMatrix edge_probability;     ///< p×p.
  DenseMatrix graph;                ///< p×p, of ones and zeros.
  DenseMatrix precision_mean;       ///< p×p, in the data's own units.
  DenseMatrix partial_correlation;  ///< p×p: its posterior mean.

  bool converged = false;
  std::string verdict;  ///< The evidence for or against that, and what to do next.
};

/// Learns the graph from n×p `rows` of observations. NaN marks a missing cell.
FitResult fit(const DenseMatrix& rows, const FitOptions& options = {});

/// Learns it from U = YᵀY of `n` rows with mean zero; for centred rows, `n` is one less than their
/// number. A zero matrix with `n` = 0 samples the prior.
FitResult fit_scatter(const DenseMatrix& scatter, double n, const FitOptions& options = {});

/// Independent draws of K from the G-Wishart distribution on the graph of `adjacency`, which is
/// symmetric and not zero where there is an edge. Its diagonal is ignored.
std::vector<DenseMatrix> sample_gwishart(const DenseMatrix& adjacency,
                                         const GWishartParameters& parameters, int draws,
                                         std::uint64_t seed = 1, int threads = 1);

struct MonteCarloEstimate {
  double value = 0;
  double standard_error = 0;
};

/// The log of the G-Wishart's normalising constant: exact for a decomposable graph, and otherwise
/// from `samples` Monte Carlo draws, which is reliable only while the error is well below 1.
MonteCarloEstimate gwishart_log_constant(const DenseMatrix& adjacency,
                                         const GWishartParameters& parameters,
                                         int samples = 100'000, std::uint64_t seed = 1);

}  // namespace v1
}  // namespace blockggm
