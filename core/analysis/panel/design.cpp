#include "core/analysis/panel/design.hpp"

#include <algorithm>

#include "core/base/words.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

/// The mean or the median of those that are not missing, and how many they are.
std::pair<double, int> centre_of(const Eigen::Ref<const Vector>& cells, bool is_robust) {
  std::vector<double> values(cells.begin(), cells.end());
  std::erase_if(values, [](double value) { return std::isnan(value); });
  const int size = count(values);
  if (size == 0) return {0, 0};
  const double mean = Eigen::Map<const Vector>(values.data(), size).mean();
  return {is_robust ? quantile(values, 0.5) : mean, size};
}

double observed_squares(const Eigen::Ref<const Vector>& cells) {
  return cells.array().isNaN().select(0, cells).squaredNorm();
}

}  // namespace

Panel make_panel(const PanelSpec& spec, const Timeline& timeline,
                 std::optional<Covariates> covariates, bool has_constant) {
  const int n = count(timeline.moments);
  Panel panel;
  panel.lag_deviation = spec.lags > 0 ? spec.lag_deviation : 0;
  int last = -1;
  for (const Moment& moment : timeline.moments) {
    if (std::exchange(last, moment.subject) != moment.subject)
      panel.subjects.push_back(timeline.subjects[moment.subject]);
    panel.members.of_row.push_back(count(panel.subjects) - 1);
  }
  if (panel.subjects.size() == 1) {
    panel.subjects.clear();
    std::ranges::fill(panel.members.of_row, -1);
  }
  panel.members.size = count(panel.subjects);
  panel.shares.setOnes(n);

  panel.has_constant = has_constant;
  panel.basis = covariates ? std::exchange(covariates->basis, {})
                           : Matrix::Constant(n, has_constant ? 1 : 0, 1 / std::sqrt(n));
  panel.covariates = std::move(covariates);
  panel.subject_basis = panel.members.means(panel.basis);

  std::vector<int> by_row = counting(n);
  std::ranges::sort(by_row, {}, [&](int k) { return timeline.moments[k].row; });
  panel.table_order.resize(n);
  for (int place = 0; place < n; ++place) panel.table_order[by_row[place]] = place;
  return panel;
}

Vector remove_first_fit(Panel& panel, Matrix& rows, bool is_robust,
                        const std::vector<std::string>& variables) {
  if (auto& covariates = panel.covariates) {
    covariates->basis = panel.basis;
    covariates->removed = covariates->remove_from(rows, is_robust, variables);
    covariates->basis = Matrix();
  }
  const std::vector<int>& of_row = panel.members.of_row;
  panel.removed.setZero(panel.members.size, rows.cols());
  Vector variances(rows.cols());
  std::vector<std::string> constant;
  for (int j = 0; j < rows.cols(); ++j) {
    auto column = rows.col(j);
    if (panel.has_constant && !panel.covariates)
      column.array() -= centre_of(column, is_robust).first;
    const double total = observed_squares(column);
    int degrees = panel.members.size > 0 ? 0 : centre_of(column, false).second - 1;
    for (int s = 0, first = 0; s < panel.members.size; ++s) {
      const auto end = static_cast<int>(std::ranges::upper_bound(of_row, s) - of_row.begin());
      const auto [centre, cells] = centre_of(column.segment(first, end - first), is_robust);
      column.segment(first, end - first).array() -= panel.removed(s, j) = centre;
      degrees += std::max(cells - 1, 0);
      first = end;
    }
    variances[j] = observed_squares(column) / std::max(degrees, 1);
    if (!(observed_squares(column) > 1e-14 * total)) constant.push_back(variables[j]);
  }
  if (constant.empty()) return variances;
  throw Refusal("constant-within", columns_are(constant) + " constant within each subject",
                "adjust for that with `covariates`, or leave it out with `drop`", constant);
}

void link_rows(Panel& panel, const std::vector<Moment>& moments, Matrix& rows) {
  std::vector<int> order = counting(count(moments));
  const auto later =
      std::stable_partition(order.begin(), order.end(), [&](int k) { return !moments[k].follows; });
  panel.set_aside = static_cast<int>(later - order.begin());
  panel.openings = panel.set_aside;
  std::vector<int> place_of(order.size());
  for (int place = 0; place < count(order); ++place) place_of[order[place]] = place;
  for (auto k = later; k != order.end(); ++k) panel.before.push_back(place_of[*k - 1]);
  for (Matrix* matrix : {&rows, &panel.basis})
    *matrix = Matrix((*matrix)(order, Eigen::seqN(0, matrix->cols())));
  panel.members.of_row = picked(panel.members.of_row, order);
  panel.table_order = picked(panel.table_order, order);
}

}  // namespace blockggm
