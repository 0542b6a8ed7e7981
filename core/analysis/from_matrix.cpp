#include <fmt/format.h>

#include <cmath>

#include "core/analysis/nearest_correlation.hpp"
#include "core/analysis/prepare.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

bool has_unit_diagonal(const Matrix& matrix) {
  return ((matrix.diagonal().array() - 1).abs() < 1e-6).all();
}

/// Scaling makes the three forms alike, but for the units of K.
void warn_if_not_scatter(const Matrix& matrix, double n, const ProblemSpec& spec,
                         Findings& findings) {
  const std::string& source = spec.source;
  const auto finding = spec.preparation.scale ? warning : doubt;
  const auto small = (matrix.diagonal().array() < std::sqrt(n)).count();
  if (n > 1 && has_unit_diagonal(matrix)) {
    findings.push_back(
        finding("looks-like-correlation",
                source + " has ones on its diagonal and looks like a correlation matrix",
                "if it is one, give `correlation` instead of `scatter`", {}));
  } else if (n >= 10 && 2 * small > matrix.rows()) {
    findings.push_back(finding(
        "looks-like-covariance",
        fmt::format(
            "{} has a small diagonal for sums of {} squares and looks like a covariance matrix",
            source, n),
        "if it is one, give `covariance` instead of `scatter`", {}));
  }
}

/// n observations give a matrix of rank n at most.
void warn_if_rank_exceeds(const Scatter& data, const std::string& source, Findings& findings) {
  const Eigen::Index size = static_cast<Eigen::Index>(std::min(data.degrees, 1e9)) + 1;
  if (data.degrees == 0 || size > data.scatter.rows()) return;
  const Matrix corner = to_correlation(data.scatter.topLeftCorner(size, size));
  if (!is_positive_definite(corner - 1e-3 * Matrix::Identity(size, size))) return;
  findings.push_back(doubt("rank-too-high",
                           source + " has a higher rank than its number of rows allows",
                           "is `n` too small?"));
}

/// "by at most 0.02 (for 'a' and 'b'), and by 0.05 in the Frobenius norm"
std::string describe_move(const Matrix& move, const std::vector<std::string>& variables) {
  Eigen::Index i = 0;
  Eigen::Index j = 0;
  const double largest = move.cwiseAbs().maxCoeff(&i, &j);
  return fmt::format(
      "by at most {:.2g} in one correlation (that of {} and {}), and by {:.2g} in the "
      "Frobenius norm",
      largest, in_quotes(variables[std::min(i, j)]), in_quotes(variables[std::max(i, j)]),
      move.norm());
}

/// Refuses an indefinite matrix, or moves it to the nearest valid one with the same diagonal.
void settle_indefinite(Matrix& scatter, const std::string& fault, const ProblemSpec& spec,
                       Findings& findings) {
  constexpr int kMostToTry = 200;  // A refusal should come at once.
  const Matrix given = to_correlation(scatter);
  if (!(given.cwiseAbs().maxCoeff() <= 1.01)) throw Refusal("indefinite-matrix", fault);
  if (!spec.nearest_correlation) {
    throw Refusal(
        "indefinite-matrix",
        given.rows() > kMostToTry
            ? fault
            : fault + ". The nearest valid matrix differs " +
                  describe_move(nearest_correlation(given) - given, spec.variables),
        "check it for a mistyped entry, or give `nearest-correlation` to use the nearest");
  }
  const Matrix nearest = nearest_correlation(given);
  findings.push_back(
      doubt("nearest-correlation",
            fmt::format(
                "{} is not positive semi-definite, and was moved to the nearest valid matrix, {}. "
                "That one is all but singular, which favours edges among the variables that moved",
                spec.source, describe_move(nearest - given, spec.variables)),
            "a matrix with more digits, from the same rows throughout, needs no repair"));
  const Vector deviations = scatter.diagonal().cwiseSqrt();
  scatter = nearest.cwiseProduct(deviations.lazyProduct(deviations.transpose()));
}

}  // namespace

void set_data(const SummaryMatrix& matrix, const ProblemSpec& spec, Problem& problem,
              Findings& findings) {
  using Form = SummaryMatrix::Form;
  const double n = matrix.n;
  Scatter data{matrix.values, n};
  if (matrix.form == Form::kCorrelation && !has_unit_diagonal(matrix.values)) {
    throw Refusal("not-correlation",
                  spec.source + " is no correlation matrix, for its diagonal is not all ones",
                  "give `covariance` or `scatter`");
  }
  if (matrix.form != Form::kScatter) {
    data.degrees = spec.preparation.center ? n - 1 : n;
    data.scatter *= data.degrees;
  }
  const auto fault = [&](const Refusal& error) {
    return fmt::format("{}, with n = {}: {}", spec.source, n, error.what());
  };
  try {
    validate_variances(data, problem.variables);
  } catch (const Refusal& error) {
    throw Refusal(error.finding().code, fault(error), "", error.finding().variables);
  }
  try {
    validate_semidefinite(data.scatter, problem.variables);
  } catch (const Refusal& error) {
    settle_indefinite(data.scatter, fault(error), spec, findings);
  }
  if (matrix.form == Form::kScatter) warn_if_not_scatter(matrix.values, n, spec, findings);
  warn_if_rank_exceeds(data, spec.source, findings);
  constexpr std::array kForms{"scatter", "covariance", "correlation"};
  const char* scaling = spec.preparation.scale ? "scaled" : "not scaled";
  findings.push_back(
      note("size", fmt::format("n = {}, p = {}, from a {} matrix; {}", n, data.scatter.rows(),
                               kForms[static_cast<int>(matrix.form)],
                               n == 0 ? "with no data, the prior is sampled" : scaling)));
  problem.observations = prepare_scatter(std::move(data), spec.preparation, problem, findings);
}

}  // namespace blockggm
