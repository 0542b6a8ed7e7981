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
    rows_ = std::max(rows_, own.columns.rows());
    all.columns.conservativeResizeLike(Matrix::Zero(rows_, firsts_.back()));
    all.columns.topRightCorner(own.columns.rows(), size) = own.columns;
    all.ridge.conservativeResize(firsts_.back());
    all.ridge.tail(size) = own.ridge;
  }
  Matrix joined = Matrix::Zero(firsts_.back() + all.levels.size, variables_);
  for (int k = 0; k < count(coefficients); ++k) {
    joined.middleRows(firsts_[k], coefficients[k].rows()) = coefficients[k];
    joined.bottomRows(all.levels.size) = regression_.coefficients().bottomRows(all.levels.size);
  }
  regression_.reset(std::move(all), std::move(joined));
}

void Mean::move_terms(TermStep step, const std::function<bool(MeanTerm&, TermStep&)>& move) {
  std::vector<Matrix> coefficients;
  bool changed = false;
  for (int k = 0; k < count(terms_); ++k) {
    step.coefficients =
        regression_.coefficients().middleRows(firsts_[k], firsts_[k + 1] - firsts_[k]);
    changed |= move(*terms_[k], step);
    coefficients.push_back(step.coefficients);
  }
  if (changed) gather(coefficients);
}

Matrix Mean::start(const RowsRef& all_rows, const Vector& all_weights, double blank) {
  if (linking_) {
    linking_->start(all_rows);
    linking_->write_residuals(all_rows);
  }
  const RowsRef rows = explained_rows(all_rows);
  const Vector weights = explained_weights(all_weights);
  rows_ = rows.rows();
  blank_ = blank;
  gather({});
  if (flat() > set_aside()) regression_.fit(rows, weights);
  Rng rng;
  move_terms({rows, weights, Matrix(), regression_, blank_}, [&](MeanTerm& term, TermStep& step) {
    term.start(step, rng);
    return true;
  });
  return fit(rows, weights);
}

Matrix Mean::fit(RowsRef residuals, const Vector& weights) {
  if (has_terms()) regression_.fit(residuals, weights);
  if (weights.size() > 0) residuals.array().colwise() *= weights.array().sqrt();
  Matrix scatter = scatter_of(residuals);
  if (const Matrix rows = prior_rows(); rows.size() > 0) scatter += scatter_of(rows);
  return scatter;
}

void Mean::draw(const Matrix& precision, Rng& rng) {
  const auto rows = regression_.coefficients().rows();
  if (rows > 0) regression_.draw(normal_rows(rows, precision, rng));
}

Matrix Mean::refit(const RowsRef& all_rows, const Vector& all_weights, const Matrix& precision,
                   Rng& rng) {
  if (linking_) linking_->update({all_rows, all_weights, precision}, rng);
  const RowsRef residuals = explained_rows(all_rows);
  const Vector weights = explained_weights(all_weights);
  move_terms({residuals, weights, precision, regression_, blank_},
             [&](MeanTerm& term, TermStep& step) { return term.update(step, rng); });
  return fit(residuals, weights);
}

void Mean::take_from(const RowsRef& rows, const Gaps& gaps, const Matrix& precision,
                     const Vector& weights, Rng& rng) {
  if (linking_) linking_->write_residuals(rows);
  add_to(explained_rows(rows), -1);
  linking_ ? linking_->impute(gaps, {rows, weights, precision}, rng)
           : impute(gaps, precision, weights, rows, rng);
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

Matrix Mean::hidden() const {
  Matrix all(rows_, 0);
  for (const auto& term : terms_) {
    const Matrix own = term->hidden();
    all.conservativeResize(rows_, all.cols() + own.cols());
    if (own.cols() > 0) all.rightCols(own.cols()) = own;
  }
  return all;
}

int Mean::most_hidden() const {
  int most = 0;
  for (const auto& term : terms_) most += term->most_hidden();
  return most;
}

void Mean::standardise(const Vector& factors, const Vector& units) {
  regression_.standardise(factors);
  if (linking_) linking_->standardise(factors, units);
}

void Mean::add_parameters(std::vector<LabelledArray>& parameters) const {
  for (const auto& term : terms_) term->add_parameters(parameters);
}

const Matrix& Mean::accumulate(const Eigen::Ref<const Matrix>& covariance, double weight,
                               ModelTotals& totals) {
  row_covariance_ = covariance;
  const auto state = [&](int k) {
    return TermState{regression_, firsts_[k], covariance, row_covariance_};
  };
  for (int k = 0; k < count(terms_); ++k) terms_[k]->add_covariance(state(k), row_covariance_);
  for (int k = 0; k < count(terms_); ++k) terms_[k]->accumulate(state(k), weight, totals);
  if (linking_) linking_->accumulate(weight, totals);
  return row_covariance_;
}

bool Mean::transfer(Archive& archive) {
  for (const auto& term : terms_) term->transfer(archive);
  if (linking_) archive("linking", *linking_);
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
