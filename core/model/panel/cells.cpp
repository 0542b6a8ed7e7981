// A cell counts in its own row's residual and, under lags, in that of the next row.

#include "core/kernel/dense.hpp"
#include "core/kernel/products.hpp"
#include "core/model/panel/panel_term.hpp"

namespace blockggm {

Matrix PanelTerm::predecessors() const {
  return deviations_(panel_->before, Eigen::seqN(0, deviations_.cols()));
}

void PanelTerm::write_residuals(RowsRef rows) {
  const Panel& panel = *panel_;
  deviations_.setZero(values_.rows(), values_.cols());
  panel.members.add_to(deviations_, subjects_, -1);
  if (panel.removed.size() > 0) panel.members.add_to(deviations_, panel.removed, 1);
  deviations_ = values_ + panel.shares.asDiagonal() * deviations_;
  if (effects_.rows() > 0) add_product(deviations_, panel.basis, effects_, -1);
  rows.topRows(values_.rows()) = deviations_;
  rows.bottomRows(rows.rows() - values_.rows()).setZero();
  if (panel.has_lags())
    add_product(rows.middleRows(set_aside(), explained()), predecessors(), lags_, -1);
}

Vector PanelTerm::sizes_set_aside(const RowsRef& residuals) const {
  if (set_aside() == 0) return {};
  const Matrix openings = residuals.topRows(set_aside());
  return multiply(openings, opening_precision_).cwiseProduct(openings).rowwise().sum().cwiseMax(0);
}

// The change in a row's missing cells m has the precision (τ K + τ_next B K Bᵀ)_mm.
void PanelTerm::impute(const Gaps& gaps, LinkedRows rows, Rng& rng) {
  if (gaps.empty()) return;
  const auto weight = [&](int row) { return rows.weights.size() > 0 ? rows.weights[row] : 1; };
  Matrix onward;  // K Bᵀ.
  Matrix through;
  if (panel_->has_lags()) {
    onward = multiply(rows.precision, lags_.transpose());
    through = multiply(lags_, onward);
  }
  Matrix precision = rows.precision;
  NormalSampler sampler;
  std::vector<double> change;
  for (const auto& [row, cells] : gaps) {
    const Matrix& own = row < set_aside() ? opening_precision_ : rows.precision;
    const int next = next_[row];
    change.clear();
    for (const int j : cells) {
      change.push_back(-weight(row) * rows.residuals.row(row).dot(own.col(j)));
      for (const int k : cells) precision(k, j) = weight(row) * own(k, j);
      if (next < 0) continue;
      change.back() += weight(next) * rows.residuals.row(next).dot(onward.col(j));
      for (const int k : cells) precision(k, j) += weight(next) * through(k, j);
    }
    sampler.draw(precision, cells, change.data(), rng);
    for (int a = 0; a < count(cells); ++a) {
      values_(row, cells[a]) += change[a];
      deviations_(row, cells[a]) += change[a];
      rows.residuals(row, cells[a]) += change[a];
      if (next >= 0) rows.residuals.row(next) -= change[a] * lags_.row(cells[a]);
    }
  }
}

// A cell z and the one before it, z', are tied by the factor exp(−g z z'). Given a draw from
// Normal(z − sign(g) z', 1 / |g|) for each such pair, they no longer are.
void PanelTerm::redraw_column(int column, LinkedRows rows,
                              const std::function<void(IndependentCells&)>& redraw, Rng& rng) {
  const std::vector<int>& before = panel_->before;
  const auto n = values_.rows();
  const int first = set_aside();
  auto later = rows.residuals.middleRows(first, explained());
  const Vector own = rows.precision.col(column);
  IndependentCells cells{values_.col(column), {}, Vector::Constant(n, own[column])};
  Vector pull = Vector::Zero(n);
  add_product(pull.tail(explained()), later, own, -1);
  if (panel_->has_lags()) {
    add_product(pull.head(first), rows.residuals.topRows(first), opening_precision_.col(column),
                -1);
    cells.precisions.head(first).setConstant(opening_precision_(column, column));
    const Vector onward = multiply(rows.precision, lags_.row(column).transpose());
    Vector from_next = Vector::Zero(explained());
    add_product(from_next, later, onward);
    const double tie = -onward[column];
    const double through = lags_.row(column).dot(onward);
    const Vector noise = std::sqrt(std::abs(tie)) * standard_normals(explained(), 1, rng);
    for (int t = 0; t < count(before); ++t) {
      pull[first + t] += noise[t];
      pull[before[t]] += from_next[t] + (tie > 0 ? -noise[t] : noise[t]);
      cells.precisions[first + t] += std::abs(tie);
      cells.precisions[before[t]] += through + std::abs(tie);
    }
  }
  cells.means = cells.values + pull.cwiseQuotient(cells.precisions);
  redraw(cells);

  const Vector change = cells.values - values_.col(column);
  values_.col(column) = cells.values;
  deviations_.col(column) += change;
  rows.residuals.col(column) += change;
  const Vector carried = change(before);
  for (int to = 0; to < lags_.cols(); ++to) {
    if (lags_(column, to) != 0) later.col(to) -= lags_(column, to) * carried;
  }
}

}  // namespace blockggm
