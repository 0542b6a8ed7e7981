// If the mean of each row i gains v_i δ, an explained row's residual loses v δ − v' δ B, where v'
// is that of its predecessor. So δ is normal, with the precision
//
//     Σ τ v² K − Σ τ v v' (B K + K Bᵀ) + Σ τ v'² B K Bᵀ + Σ_openings τ v² Ω
//
// A subject's u is such a δ, and so is each row of C.

#include <map>

#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/model/panel/panel_term.hpp"

namespace blockggm {

struct PanelTerm::Curvature {
  /// The four sums above.
  using Sums = std::array<double, 4>;

  Curvature(const PanelTerm& term, const Matrix& given)
      : precision(given), opening(term.opening_precision_) {
    if (!term.panel_->has_lags()) return;
    onward = multiply(precision, term.lags_.transpose());
    both_ways = onward + onward.transpose();
    through = multiply(term.lags_, onward);
  }

  Matrix of(const Sums& sums) const {
    if (onward.size() == 0) return sums[0] * precision;
    return sums[0] * precision - sums[1] * both_ways + sums[2] * through + sums[3] * opening;
  }

  /// The linear terms of several δ, from their Σ τ v e, Σ τ v' e and Σ_openings τ v d.
  Matrix pull(const Matrix& own, const Matrix& carried, const Matrix& opened) const {
    Matrix sum = multiply(own, precision);
    if (onward.size() == 0) return sum;
    add_product(sum, carried, onward, -1);
    add_product(sum, opened, opening);
    return sum;
  }

  const Matrix& precision;
  const Matrix& opening;
  Matrix onward;
  Matrix both_ways;
  Matrix through;
};

namespace {

/// v and v' for each row, where each is zero unless the row is of that kind.
struct Direction {
  Direction(const Vector& along, const Panel& panel, const Vector& weights)
      : own(along), carried(Vector::Zero(along.size())), opened(carried) {
    const int openings = panel.set_aside - panel.carriers;
    opened.segment(panel.carriers, openings) = along.segment(panel.carriers, openings);
    own.head(panel.set_aside).setZero();
    carried.tail(count(panel.before)) = along(panel.before);
    tau = weights.size() > 0 ? weights : Vector::Ones(along.size());
  }

  /// Each row's part of the four sums.
  Matrix squares() const {
    Matrix parts(own.size(), 4);
    parts << own.cwiseAbs2(), own.cwiseProduct(carried), carried.cwiseAbs2(), opened.cwiseAbs2();
    return tau.asDiagonal() * parts;
  }

  Vector own;
  Vector carried;
  Vector opened;
  Vector tau;
};

}  // namespace

void PanelTerm::redraw_means(LinkedRows& rows, Rng& rng) {
  const Curvature curvature(*this, rows.precision);
  if (subjects_.rows() > 0) redraw_subjects(curvature, rows, rng);
  for (int effect = 0; effect < effects_.rows(); ++effect) {
    redraw_effect(effect, false, curvature, rows, rng);
    if (subjects_.rows() > 0) redraw_effect(effect, true, curvature, rows, rng);
  }
}

// Subjects with the same four sums share a factorisation.
void PanelTerm::redraw_subjects(const Curvature& curvature, LinkedRows& rows, Rng& rng) {
  const Levels& members = panel_->members;
  const Direction along(panel_->shares, *panel_, rows.weights);
  auto residuals = rows.residuals.topRows(values_.rows());
  const auto sums_by = [&](const Vector& factors, bool is_needed) {
    return is_needed ? members.sums(residuals, along.tau.cwiseProduct(factors)) : Matrix();
  };
  Matrix change =
      curvature.pull(sums_by(along.own, true), sums_by(along.carried, panel_->has_lags()),
                     sums_by(along.opened, panel_->has_lags()));
  add_product(change, subjects_, between_precision_, -1);

  const Matrix sums = members.sums(along.squares());
  std::map<Curvature::Sums, std::vector<int>> alike;
  for (int s = 0; s < members.size; ++s)
    alike[{sums(s, 0), sums(s, 1), sums(s, 2), sums(s, 3)}].push_back(s);
  const auto all = Eigen::seqN(0, change.cols());
  for (const auto& [own, some] : alike) {
    const Matrix precision = curvature.of(own) + between_precision_;
    if (some.size() == 1) {
      change.row(some[0]) = draw_normal(precision, change.row(some[0]), rng);
      continue;
    }
    const Matrix root = inverse_cholesky(precision);
    change(some, all) = multiply(multiply(change(some, all), root.transpose()) +
                                     standard_normals(count(some), change.cols(), rng),
                                 root);
  }

  subjects_ += change;
  const Matrix carried = panel_->has_lags() ? multiply(change, lags_) : Matrix();
  for (int j = 0; j < change.cols(); ++j) {
    for (int i = 0; i < count(members.of_row); ++i) {
      const int s = members.of_row[i];
      if (s < 0) continue;
      residuals(i, j) -= panel_->shares[i] * change(s, j);
      if (panel_->has_lags()) residuals(i, j) += along.carried[i] * carried(s, j);
    }
  }
}

// Given u, what a regressor's mean in each subject explains hardly moves. So it is also redrawn
// with the subjects' whole means held, as u makes up for it (Yu and Meng 2011).
void PanelTerm::redraw_effect(int effect, bool holds_subjects, const Curvature& curvature,
                              LinkedRows& rows, Rng& rng) {
  const Panel& panel = *panel_;
  Vector regressor = panel.basis.col(effect);
  const Vector by_subject = holds_subjects ? Vector(panel.subject_basis.col(effect)) : Vector();
  for (int i = 0; holds_subjects && i < regressor.size(); ++i) {
    if (const int s = panel.members.of_row[i]; s >= 0)
      regressor[i] -= panel.shares[i] * by_subject[s];
  }
  const Direction along(regressor, panel, rows.weights);
  auto residuals = rows.residuals.topRows(values_.rows());
  const auto sum_by = [&](const Vector& factors) -> Matrix {
    return along.tau.cwiseProduct(factors).transpose().lazyProduct(residuals);
  };
  const Vector sums = along.squares().colwise().sum();
  Matrix precision = curvature.of({sums[0], sums[1], sums[2], sums[3]});
  Matrix pull = curvature.pull(sum_by(along.own), sum_by(along.carried), sum_by(along.opened));
  if (holds_subjects) {
    precision += by_subject.squaredNorm() * between_precision_;
    pull += multiply(by_subject.transpose().lazyProduct(subjects_), between_precision_);
  }

  const Matrix change = draw_normal(precision, pull.transpose(), rng).transpose();
  effects_.row(effect) += change;
  if (holds_subjects) add_product(subjects_, by_subject, change, -1);
  add_product(residuals, regressor, change, -1);
  if (panel.has_lags()) add_product(residuals, along.carried, multiply(change, lags_));
}

}  // namespace blockggm
