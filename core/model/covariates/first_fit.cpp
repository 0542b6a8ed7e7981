#include <fmt/format.h>

#include "core/base/linear_algebra.hpp"
#include "core/base/words.hpp"
#include "core/kernel/products.hpp"
#include "core/model/covariates/covariates.hpp"
#include "core/posterior/diagnostics.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

std::vector<int> observed_rows(const Matrix& rows, int column) {
  std::vector<int> observed;
  for (int i = 0; i < rows.rows(); ++i) {
    if (!std::isnan(rows(i, column))) observed.push_back(i);
  }
  return observed;
}

/// The coefficients of one column.
struct ColumnFit {
  Vector of_basis;
  Vector of_levels;

  Vector residuals(Vector values, const Matrix& basis, const Levels& levels) const {
    values -= multiply(basis, of_basis);
    levels.add_to(values, of_levels, -1);
    return values;
  }
};

/// Weighted least squares on some of the rows.
class LeastSquares {
 public:
  LeastSquares(const Covariates& covariates, const std::vector<int>& rows)
      : basis_(covariates.basis(rows, Eigen::seqN(0, covariates.basis.cols()))) {
    if (const auto& absorbed = covariates.absorbed) {
      levels_.size = absorbed->levels.size;
      for (const int row : rows) levels_.of_row.push_back(absorbed->levels.of_row[row]);
    }
    weigh(Vector::Ones(count(rows)));
  }

  bool is_determined() const {
    return basis_.rows() > basis_.cols() + levels_.size && (levels_.sizes().array() > 0).all() &&
           is_positive_definite(gram_ - 1e-9 * Matrix::Identity(gram_.rows(), gram_.cols()));
  }

  ColumnFit fit(const Vector& values) const {
    const Vector of_basis = solve(gram_, multiply(weighted_, values));
    return {of_basis, levels_.means(values, weights_) - multiply(level_means_, of_basis)};
  }

  /// Huber's estimate, by reweighting from the median.
  ColumnFit fit_robustly(const Vector& values) {
    constexpr int kRounds = 20;
    constexpr double kLeastWeight = 1e-100;
    ColumnFit found;
    Vector residuals = values.array() - quantile({values.begin(), values.end()}, 0.5);
    for (int round = 0; round < kRounds; ++round) {
      const double limit = robust_deviation({residuals.begin(), residuals.end()});
      weigh((limit / residuals.array().abs().max(limit)).max(kLeastWeight));
      found = fit(values);
      residuals = found.residuals(values, basis_, levels_);
    }
    return found;
  }

 private:
  void weigh(Vector weights) {
    weights_ = std::move(weights);
    level_means_ = levels_.means(basis_, weights_);
    Matrix swept = basis_;
    levels_.add_to(swept, level_means_, -1);
    weighted_ = (weights_.asDiagonal() * swept).transpose();
    gram_ = multiply(weighted_, swept);
  }

  Matrix basis_;
  Levels levels_;
  Vector weights_;
  Matrix level_means_;
  Matrix weighted_;
  Matrix gram_;
};

}  // namespace

Matrix Covariates::remove_from(Matrix& rows, bool is_robust,
                               const std::vector<std::string>& variables) const {
  Matrix found(count(effects), rows.cols());
  const Levels all_levels = levels();
  std::vector<int> observed;
  std::optional<LeastSquares> squares;  // Columns with the same gaps share it.
  for (int j = 0; j < rows.cols(); ++j) {
    const std::string& name = variables[j];
    if (std::vector<int> own = observed_rows(rows, j); !squares || own != observed) {
      observed = std::move(own);
      if (!squares.emplace(*this, observed).is_determined()) {
        throw Refusal("covariate-unobserved",
                      fmt::format("column {} has {}, which cannot tell all the covariates' effects "
                                  "on it, as when all the rows of one level lack it",
                                  in_quotes(name), counted(count(observed), "observed cell")),
                      "leave it out with `drop`, or use fewer `covariates`", {name});
      }
    }
    const Vector values = rows(observed, j);
    const ColumnFit fit = is_robust ? squares->fit_robustly(values) : squares->fit(values);
    rows.col(j) = fit.residuals(rows.col(j), basis, all_levels);
    found.col(j) = effects_of(fit.of_basis, fit.of_levels);
    if (rows(observed, j).norm() > 1e-7 * (values.array() - values.mean()).matrix().norm())
      continue;
    throw Refusal("explained-column",
                  fmt::format("the covariates explain all of column {}", in_quotes(name)),
                  "leave it out with `drop`", {name});
  }
  return found;
}

}  // namespace blockggm
