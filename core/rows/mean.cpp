#include "core/rows/mean.hpp"

#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {

void Mean::add(std::unique_ptr<MeanTerm> term, bool comes_first) {
  terms_.insert(comes_first ? terms_.begin() : terms_.end(), std::move(term));
  gather({});
}

void Mean::gather(const std::vector<Matrix>& coefficients) {
  Regressors all;
  firsts_.assign(1, 0);
  for (const auto& term : terms_) {
    Regressors own = term->regressors();
    const int size = count(own.ridge);
    firsts_.push_back(firsts_.back() + size);
    if (own.levels.size > 0) all.levels = std::move(own.levels);
    all.columns.conservativeResize(std::max(all.columns.rows(), own.columns.rows()),
                                   firsts_.back());
    all.ridge.conservativeResize(firsts_.back());
    if (size == 0) continue;
    all.columns.rightCols(size) = own.columns;
    all.ridge.tail(size) = own.ridge;
  }
  Matrix joined = Matrix::Zero(firsts_.back() + all.levels.size, variables_);
  for (int k = 0; k < count(coefficients); ++k) {
    joined.middleRows(firsts_[k], coefficients[k].rows()) = coefficients[k];
    joined.bottomRows(all.levels.size) = regression_.coefficients().bottomRows(all.levels.size);
  }
  regression_.reset(std::move(all), std::move(joined));
}

Matrix Mean::fit(RowsRef residuals, const Vector& weights) {
  if (regression_.coefficients().size() > 0) regression_.fit(residuals, weights);
  if (weights.size() > 0) residuals.array().colwise() *= weights.array().sqrt();
  Matrix scatter = scatter_of(residuals);
  if (const Matrix rows = prior_rows(); rows.size() > 0) scatter += scatter_of(rows);
  return scatter;
}

void Mean::draw(const Matrix& precision, Rng& rng) {
  const auto rows = regression_.coefficients().rows();
  if (rows > 0) regression_.draw(normal_rows(rows, precision, rng));
}

Matrix Mean::refit(RowsRef residuals, const Vector& weights, const Matrix& precision, Rng& rng) {
  TermStep step{residuals, weights, precision};
  std::vector<Matrix> coefficients;
  bool changed = false;
  for (int k = 0; k < count(terms_); ++k) {
    step.coefficients =
        regression_.coefficients().middleRows(firsts_[k], firsts_[k + 1] - firsts_[k]);
    changed |= terms_[k]->update(step, rng);
    coefficients.push_back(step.coefficients);
  }
  if (changed) gather(coefficients);
  return fit(residuals, weights);
}

void Mean::add_to(RowsRef rows, double factor) const {
  regression_.add_to(rows, factor);
  for (const auto& term : terms_) term->add_to(rows, factor);
}

Matrix Mean::prior_rows() const {
  const Vector& ridge = regression_.regressors().ridge;
  Matrix rows((ridge.array() > 0).count(), variables_);
  for (int k = 0, next = 0; k < ridge.size(); ++k) {
    if (ridge[k] > 0) rows.row(next++) = std::sqrt(ridge[k]) * regression_.coefficients().row(k);
  }
  return rows;
}

void Mean::add_parameters(std::vector<LabelledArray>& parameters) const {
  for (const auto& term : terms_) term->add_parameters(parameters);
}

void Mean::accumulate(const Eigen::Ref<const Matrix>& covariance, double weight,
                      ModelTotals& totals) {
  for (int k = 0; k < count(terms_); ++k)
    terms_[k]->accumulate({regression_, firsts_[k], covariance}, weight, totals);
}

bool Mean::transfer(Archive& archive) {
  for (const auto& term : terms_) term->transfer(archive);
  Record law = save(regression_);
  archive("regression", law);
  if (law.empty()) return false;
  if (archive.loading()) {
    gather({});
    load(law, regression_);
  }
  return true;
}

}  // namespace blockggm
