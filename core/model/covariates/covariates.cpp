#include "core/model/covariates/covariates.hpp"

#include <fmt/format.h>

#include "core/base/linear_algebra.hpp"
#include "core/base/words.hpp"
#include "core/model/problem.hpp"
#include "core/model/products.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

std::vector<int> observed_rows(const Matrix& rows, int column) {
  std::vector<int> observed;
  for (int i = 0; i < rows.rows(); ++i) {
    if (!std::isnan(rows(i, column))) observed.push_back(i);
  }
  return observed;
}

Vector weighted_fit(const Matrix& basis, const Vector& values, const Vector& weights) {
  const Matrix weighted = (weights.asDiagonal() * basis).transpose();
  return solve(multiply(weighted, basis), multiply(weighted, values));
}

/// Huber's estimate, by reweighting from the median.
Vector robust_fit(const Matrix& basis, const Vector& values) {
  constexpr int kRounds = 20;
  constexpr double kLeastWeight = 1e-100;
  Vector coefficients;
  Vector residuals = values.array() - quantile({values.begin(), values.end()}, 0.5);
  for (int round = 0; round < kRounds; ++round) {
    const double limit = robust_deviation({residuals.begin(), residuals.end()});
    const Vector weights = (limit / residuals.array().abs().max(limit)).max(kLeastWeight);
    coefficients = weighted_fit(basis, values, weights);
    residuals = values - multiply(basis, coefficients);
  }
  return coefficients;
}

}  // namespace

void require_estimable(const Matrix& rows, const Problem& problem) {
  const Matrix& basis = problem.covariates.value().basis;
  for (int j = 0; j < rows.cols(); ++j) {
    const std::vector<int> observed = observed_rows(rows, j);
    if (count(observed) == rows.rows()) continue;
    Matrix gram = scatter_of(basis(observed, Eigen::seqN(0, basis.cols())));
    gram.diagonal().array() -= 1e-9;
    if (count(observed) > basis.cols() && is_positive_definite(gram)) continue;
    const std::string& name = problem.variables[j];
    throw Refusal("covariate-unobserved",
                  fmt::format("column {} has {}, which cannot tell all the covariates' effects on "
                              "it, as when all the rows of one level lack it",
                              in_quotes(name), counted(count(observed), "observed cell")),
                  "leave it out with `drop`, or use fewer `covariates`", {name});
  }
}

void remove_effects(Matrix& rows, bool is_robust, Problem& problem) {
  require_estimable(rows, problem);
  Covariates& covariates = problem.covariates.value();
  const Matrix& basis = covariates.basis;
  for (int j = 0; j < rows.cols(); ++j) {
    const std::vector<int> observed = observed_rows(rows, j);
    const Matrix own = basis(observed, Eigen::seqN(0, basis.cols()));
    const Vector values = rows(observed, j);
    const Vector coefficients = is_robust ? robust_fit(own, values)
                                          : weighted_fit(own, values, Vector::Ones(values.size()));
    rows.col(j) -= multiply(basis, coefficients);
    covariates.removed.col(j) = multiply(covariates.to_effects, coefficients);
    if (rows(observed, j).norm() > 1e-7 * (values.array() - values.mean()).matrix().norm())
      continue;
    const std::string& name = problem.variables[j];
    throw Refusal("explained-column",
                  fmt::format("the covariates explain all of column {}", in_quotes(name)),
                  "leave it out with `drop`", {name});
  }
}

}  // namespace blockggm
