#include "core/rows/regression.hpp"

#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {

Matrix Levels::sums(const Eigen::Ref<const Matrix>& rows, const Vector& weights) const {
  Matrix result = Matrix::Zero(size, rows.cols());
  for (int j = 0; j < rows.cols(); ++j) {
    for (int i = 0; i < count(of_row); ++i) {
      if (of_row[i] >= 0)
        result(of_row[i], j) += rows(i, j) * (weights.size() > 0 ? weights[i] : 1);
    }
  }
  return result;
}

Vector Levels::sizes(const Vector& weights) const {
  return sums(Matrix::Ones(count(of_row), 1), weights);
}

Matrix Levels::means(const Eigen::Ref<const Matrix>& rows, const Vector& weights) const {
  return sums(rows, weights).array().colwise() / sizes(weights).array();
}

void Levels::add_to(RowsRef rows, const Eigen::Ref<const Matrix>& values, double factor) const {
  for (int j = 0; j < rows.cols(); ++j) {
    for (int i = 0; i < count(of_row); ++i) {
      if (of_row[i] >= 0) rows(i, j) += factor * values(of_row[i], j);
    }
  }
}

void Regression::reset(Regressors regressors, Matrix coefficients) {
  regressors_ = std::move(regressors);
  coefficients_ = std::move(coefficients);
}

// The levels' block of P is diagonal, so they are swept out of the columns first.
void Regression::fit(RowsRef residuals, const Vector& weights) {
  const auto& [columns, ridge, levels] = regressors_;
  level_sizes_ = levels.sizes(weights);
  level_means_ = levels.means(columns, weights);
  Matrix swept = columns;
  levels.add_to(swept, level_means_, -1);
  Matrix weighted = swept.transpose();
  if (weights.size() > 0) weighted *= weights.asDiagonal();
  root_ = inverse_cholesky(multiply(weighted, swept) + Matrix(ridge.asDiagonal()));

  Matrix pull = ridge.asDiagonal() * -coefficients_.topRows(ridge.size());
  add_product(pull, weighted, residuals);
  const Matrix step = multiply(root_.transpose(), multiply(root_, pull));
  Matrix change(coefficients_.rows(), coefficients_.cols());
  change.topRows(ridge.size()) = step;
  change.bottomRows(levels.size) = levels.means(residuals, weights) - multiply(level_means_, step);
  coefficients_ += change;
  add_product_of(residuals, change, -1);
}

void Regression::draw(const Matrix& noise) {
  const Matrix step = multiply(root_.transpose(), noise.topRows(root_.rows()));
  coefficients_.topRows(root_.rows()) += step;
  coefficients_.bottomRows(level_sizes_.size()) +=
      level_sizes_.cwiseSqrt().cwiseInverse().asDiagonal() * noise.bottomRows(level_sizes_.size()) -
      multiply(level_means_, step);
}

void Regression::add_product_of(RowsRef& rows, const Matrix& coefficients, double factor) const {
  const auto& [columns, ridge, levels] = regressors_;
  if (columns.size() > 0) add_product(rows, columns, coefficients.topRows(ridge.size()), factor);
  levels.add_to(rows, coefficients.bottomRows(levels.size), factor);
}

void Regression::standardise(const Vector& factors) {
  coefficients_ *= factors.asDiagonal();
  if (regressors_.flat() == 0) return;
  const int levels = regressors_.levels.size;
  auto constant = levels > 0 ? coefficients_.bottomRows(levels) : coefficients_.topRows(1);
  constant.rowwise() -= constant.row(0).eval();
}

void Regression::transfer(Archive& archive) {
  archive("mean", coefficients_)("root", root_);
  if (regressors_.levels.size > 0)
    archive("level_means", level_means_)("level_sizes", level_sizes_);
  if (regressors_.levels.size == 0) level_means_.resize(0, root_.cols());
}

}  // namespace blockggm
