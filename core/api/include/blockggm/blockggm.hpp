#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// The installed interface of blockggm. Functions throw std::invalid_argument, naming the cause, for
// input that must change, and std::runtime_error if the arithmetic breaks down. The same seed gives
// the same numbers for any number of threads, and they are the program's.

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

/// In iterations of all the chains together, burn-in included.
struct FitProgress {
  std::int64_t done = 0;
  std::int64_t likely = 0;  ///< A guess at the total, which may grow.
  std::int64_t most = 0;    ///< The total if the chains run to their cap.
};

/// Thrown by a fit whose FitOptions::progress has returned false.
class FitInterrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What the means are adjusted for. It has a number or a level for each row of the data.
struct Covariate {
  std::string name;
  std::vector<double> numbers{};      ///< NaN is missing.
  std::vector<std::string> levels{};  ///< In place of numbers. An empty one is missing.
};

struct FitOptions {
  enum class Model { kGaussian, kCopula };
  enum class Sampler { kCollapsed, kBdrj, kBirthDeath };
  enum class Start { kDispersed, kEmpty, kFull };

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

  /// The variables' names, for messages and for the arrays' axes. Empty for x1, x2, ...
  std::vector<std::string> variables{};
  /// Any model, by the name that the program's --model takes. If given, `model` is passed over.
  std::string model_name{};
  bool drop_incomplete = false;

  std::string block_prior = "whole";   ///< Or "sparse".
  std::vector<double> density_beta{};  ///< α and β of sparse blocks. Empty to learn them.
  std::vector<double> theta_beta{};    ///< In place of `theta`: the two shapes of its Beta prior.
  DenseMatrix block_theta{};           ///< Or M×M, with each block's own probability.

  Start start = Start::kDispersed;
  std::optional<std::int64_t> thin{};
  std::optional<int> max_draws{};  ///< That a chain stores. With 0 there are no intervals either.
  std::optional<double> target_mcse{};
  std::optional<std::int64_t> max_iterations{};
  /// "METHOD/SET" takes the random numbers of that fit of a study.
  std::string stream{};

  /// Is called on the calling thread, about ten times a second. It returns false to interrupt.
  std::function<bool(const FitProgress&)> progress{};

  /// For counts or proportions: fit the centred log-ratios of each row.
  bool clr = false;
  /// Keep only this many columns, those of the largest variance. The arrays' axes name them.
  std::optional<int> most_variable{};
  /// Let fit_scatter() repair a matrix that is not positive semi-definite.
  bool nearest_correlation = false;

  std::vector<Covariate> covariates{};
  /// Any other option of the packages, by the program's name and as it is written there:
  /// {{"learn-groups", "free"}, {"max-groups", "5"}}. These win over the members above.
  std::map<std::string, std::string> named{};
};

/// An array of the result file. The last axis varies fastest, and a scalar has none.
struct NamedArray {
  struct Axis {
    std::string name;
    std::vector<std::string> labels;  ///< Of its places, unless they are marked by `values`.
    std::vector<double> values;

    std::size_t size() const { return labels.empty() ? values.size() : labels.size(); }
  };

  std::vector<Axis> axes;
  std::vector<double> values;
};

/// A note or a warning on the data or the options.
struct FitFinding {
  std::string code;  ///< Such as "collinear-column". Codes do not change; messages may.
  bool is_warning = false;
  std::string message;
  std::vector<std::string> variables;  ///< Those that it concerns.
  bool is_doubt = false;               ///< A warning that the answer may be wrong.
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

  std::vector<FitFinding> findings{};
  /// The arrays of the result file's groups of these names: every estimate and interval, the stored
  /// draws, and the traces.
  std::map<std::string, NamedArray> summary{};
  std::map<std::string, NamedArray> posterior{};
  std::map<std::string, NamedArray> sample_stats{};

  /// Whether some finding is a doubt. Then even a fit that has converged is not to be relied on.
  bool in_doubt = false;
  /// The group of each variable, as given or as learnt.
  std::vector<std::string> variable_groups{};
};

/// Learns the graph from n×p `rows` of observations. NaN marks a missing cell.
FitResult fit(const DenseMatrix& rows, const FitOptions& options = {});

/// Learns it from U = YᵀY of `n` rows with mean zero; for centred rows, `n` is one less than their
/// number. A zero matrix with `n` = 0 samples the prior.
FitResult fit_scatter(const DenseMatrix& scatter, double n, const FitOptions& options = {});

struct CurveOptions {
  int basis = 40;  ///< The number of B-splines, whose coefficients are the variables.
  int order = 3;
  double mean_variance = 100;  ///< Of each mean coefficient, a priori.
  double noise_shape = 10;     ///< With `noise_rate`, the noise variance's inverse gamma prior.
  double noise_rate = 0.001;
};

/// Smooths `curves`, one a row with NaN for a missing value, and learns the graph of their spline
/// coefficients. `grid` has a point for each column. Curves are never centred or scaled.
FitResult fit_curves(const DenseMatrix& curves, const std::vector<double>& grid,
                     const CurveOptions& curve_options = {}, const FitOptions& options = {});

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
                                         const GWishartParameters& parameters, int samples = 10'000,
                                         std::uint64_t seed = 1);

}  // namespace v1
}  // namespace blockggm
