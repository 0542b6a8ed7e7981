#include "core/model/panel/panel_term.hpp"

#include "core/base/linear_algebra.hpp"
#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/noise.hpp"

namespace blockggm {

/// Given the subjects' u, the likelihood of K_between is that of so many Gaussian rows.
class PanelTerm::BetweenModel final : public Noise {
 public:
  explicit BetweenModel(PanelTerm& term)
      : Noise(Mean(static_cast<int>(term.subjects_.cols()))), term_(&term) {
    sum_up();
  }

  double degrees() const override { return static_cast<double>(term_->subjects_.rows()); }
  bool update(const Matrix& /*precision*/, Rng& /*rng*/, int /*threads*/) override {
    sum_up();
    return true;
  }
  std::optional<Rescaling> rescale(const Matrix& /*precision*/, Rng& /*rng*/) override {
    return std::exchange(term_->between_rescaling_, std::nullopt);
  }
  void transfer(Archive& archive) override { archive("scatter", scatter_); }

 private:
  void sum_up() {
    scatter_ = scatter_of(term_->subjects_ * term_->panel_->between_units.asDiagonal());
  }

  PanelTerm* term_;
};

std::unique_ptr<LinkingTerm> Panel::make_term(const RowFrame& frame) const {
  return std::make_unique<PanelTerm>(*this, frame);
}

PanelTerm::PanelTerm(const Panel& panel, const RowFrame& frame)
    : panel_(&panel), frame_(&frame), next_(panel.basis.rows(), -1) {
  const int p = count(frame.variables);
  for (int t = 0; t < count(panel.before); ++t) next_[panel.before[t]] = panel.set_aside + t;
  effects_.setZero(panel.basis.cols(), p);
  subjects_ = panel.removed.size() > 0 ? panel.removed : Matrix::Zero(panel.members.size, p);
  if (panel.has_lags()) lags_.setZero(p, p);
  units_.setOnes(p);
}

std::unique_ptr<ObservationModel> PanelTerm::between_model() {
  return std::make_unique<BetweenModel>(*this);
}

// B starts from a ridge regression. Otherwise edges would take the arrows' place first.
void PanelTerm::start(const RowsRef& rows) {
  const Panel& panel = *panel_;
  values_ = rows.topRows(panel.basis.rows());
  if (panel.removed.size() == 0 && panel.members.size > 0) subjects_ = panel.members.means(values_);
  if (!panel.has_lags()) return;
  Matrix residuals(values_.rows(), values_.cols());
  write_residuals(residuals);
  const Vector no_weights;
  const Matrix no_precision;
  const LagRegression sums = lag_regression({residuals, no_weights, no_precision}, predecessors());
  const Vector ridge = sums.ridge.diagonal() + 1e-8 * sums.before.diagonal();
  lags_ = solve(sums.before + Matrix(ridge.asDiagonal()), sums.cross);
  const Vector squares =
      deviations_.middleRows(panel.carriers, opening_rows()).colwise().squaredNorm();
  opening_precision_ = ((frame_->shape + panel.openings) *
                        (frame_->inverse_scale.diagonal() + squares).cwiseInverse())
                           .asDiagonal();
}

void PanelTerm::update(LinkedRows rows, Rng& rng) {
  if (panel_->has_lags()) {
    redraw_lags(rows, rng);
    redraw_opening_precision(rows, rng);
  }
  if (subjects_.rows() > 0) find_between_precision(rng);
  redraw_means(rows, rng);
}

Matrix PanelTerm::inverse_scale() const {
  return units_.asDiagonal() * frame_->inverse_scale * units_.asDiagonal();
}

// In the units w, an entry of B is w_to / w_from times what its prior is of.
LagRegression PanelTerm::lag_regression(const LinkedRows& rows, const Matrix& before) const {
  Matrix weighted = before.transpose();
  if (rows.weights.size() > 0) weighted *= rows.weights.tail(explained()).asDiagonal();
  const Vector squares = units_.cwiseAbs2();
  LagRegression sums{
      multiply(weighted, before),
      {},
      squares.lazyProduct(squares.cwiseInverse().transpose()) / std::pow(panel_->lag_deviation, 2),
      rows.precision};
  sums.cross = multiply(sums.before, lags_);
  add_product(sums.cross, weighted, rows.residuals.middleRows(set_aside(), explained()));
  return sums;
}

void PanelTerm::redraw_lags(LinkedRows& rows, Rng& rng) {
  if (!move_arrows_) return;
  const Matrix before = predecessors();
  Matrix change = lags_;
  move_arrows_(lag_regression(rows, before), lags_, rng);
  change -= lags_;
  add_product(rows.residuals.middleRows(set_aside(), explained()), before, change);
}

// On the full graph the G-Wishart is a Wishart with b + p − 1 degrees of freedom, which is drawn as
// Bartlett's triangle.
void PanelTerm::redraw_opening_precision(const LinkedRows& rows, Rng& rng) {
  Matrix openings = rows.residuals.middleRows(panel_->carriers, opening_rows());
  if (rows.weights.size() > 0) {
    openings.array().colwise() *=
        rows.weights.segment(panel_->carriers, opening_rows()).array().sqrt();
  }
  const auto p = openings.cols();
  Matrix triangle = Matrix::Zero(p, p);
  for (int j = 0; j < p; ++j) {
    rng.fill_normal(triangle.col(j).data(), j);
    const double degrees = frame_->shape + panel_->openings + static_cast<double>(p - 1 - j);
    triangle(j, j) = std::sqrt(2 * rng.gamma(degrees / 2));
  }
  opening_precision_ =
      scatter_of(multiply(triangle, inverse_cholesky(inverse_scale() + scatter_of(openings))));
}

void PanelTerm::find_between_precision(Rng& rng) {
  const auto units = panel_->between_units.asDiagonal();
  if (watched_ != nullptr) {
    between_precision_ = units * *watched_ * units;
    return;
  }
  Vector entries = inverse_scale().diagonal();
  entries += (subjects_ * units).colwise().squaredNorm().transpose();
  const double shape = (frame_->shape + static_cast<double>(subjects_.rows())) / 2;
  for (double& entry : entries) entry = 2 * rng.gamma(shape) / entry;
  between_precision_ = units * Matrix(entries.asDiagonal()) * units;
}

// Each density has the Jacobian of its free entries. Such a noise leaves `between_units` at one.
double PanelTerm::log_prior(int column, const Vector& units) const {
  const double unit = units[column];
  double sum = 0;
  for (const Matrix* precision : {&between_precision_, &opening_precision_}) {
    if (precision->size() == 0) continue;
    const auto entries = precision->col(column);
    const auto degree = static_cast<double>((entries.array() != 0).count() - 1);
    const double own = entries[column] * frame_->inverse_scale(column, column) * unit;
    const double all = entries.cwiseProduct(units).dot(frame_->inverse_scale.col(column));
    sum += (frame_->shape + degree) * std::log(unit) - unit * (all - own / 2);
  }
  const auto add_arrow = [&](int from, int to) {
    if (lags_(from, to) == 0) return;
    const double ratio = units[from] / units[to];
    sum += std::log(ratio) - std::pow(lags_(from, to) * ratio / panel_->lag_deviation, 2) / 2;
  };
  for (int other = 0; other < lags_.rows(); ++other) {
    add_arrow(column, other);
    add_arrow(other, column);
  }
  return sum;
}

void PanelTerm::standardise(const Vector& factors, const Vector& units) {
  values_ -= panel_->basis.col(0).lazyProduct(effects_.row(0));
  effects_.row(0).setZero();
  for (Matrix* rows : {&values_, &effects_, &subjects_}) *rows *= factors.asDiagonal();
  const Vector inverses = factors.cwiseInverse();
  if (panel_->has_lags()) {
    lags_.array() *= inverses.lazyProduct(factors.transpose()).array();
    opening_precision_.array() *= inverses.lazyProduct(inverses.transpose()).array();
  }
  units_ = units;
  between_rescaling_ = Rescaling{inverses, units};
}

void PanelTerm::accumulate(double weight, ModelTotals& totals) const {
  if (subjects_.rows() > 0) totals.add("subjects", subjects_, weight);
  if (!panel_->covariates) return;
  const Matrix effects = panel_->covariates->effects_of(effects_, {});
  totals.add("effects", effects, weight);
  totals.add("squares", effects.cwiseAbs2(), weight);
}

void PanelTerm::transfer(Archive& archive) {
  archive("values", values_)("effects", effects_)("subjects", subjects_)("lags", lags_);
  archive("opening_precision", opening_precision_)("units", units_);
}

}  // namespace blockggm
