#include "core/model/panel/panel.hpp"

#include "core/kernel/products.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {
namespace {

/// Rows with the same sums of products as others, both among their columns and with the indicator
/// of each subject.
struct StandIns {
  /// Each subject's sum over √n, and then rows with the scatter about the subjects' means.
  StandIns(Matrix given, const Levels& members) {
    const Vector sizes = members.sizes();
    const Matrix means = sizes.cwiseMax(1).cwiseInverse().asDiagonal() * members.sums(given);
    members.add_to(given, means, -1);
    for (int s = 0; s < members.size; ++s) {
      if (sizes[s] > 0) subjects.push_back(s);
    }
    const int seen = count(subjects);
    const Matrix rest =
        rows_with_scatter(scatter_of(given), static_cast<double>(given.rows() - seen));
    rows.resize(seen + rest.rows(), given.cols());
    shares.setZero(rows.rows());
    for (int k = 0; k < seen; ++k) {
      shares[k] = std::sqrt(sizes[subjects[k]]);
      rows.row(k) = shares[k] * means.row(subjects[k]);
    }
    rows.bottomRows(rest.rows()) = rest;
    subjects.resize(rows.rows(), -1);
  }

  Matrix rows;
  std::vector<int> subjects;
  Vector shares;
};

}  // namespace

int Panel::fitted(int variables) const {
  const int constants = members.size > 0 && has_constant ? 1 : 0;
  return members.size + static_cast<int>(basis.cols()) - constants + (has_lags() ? variables : 0);
}

double Panel::update_work(double p) const {
  const auto rows = static_cast<double>(basis.rows());
  const auto effects = static_cast<double>(basis.cols());
  return rows * p * (10 + 5 * effects + (has_lags() ? p / 3 : 0)) +
         members.size * p * (20 + p / 2) +
         (2 * effects + std::min(members.size, 100)) * p * p * (10 + p / 10);
}

double Panel::sum_up(Matrix& rows) {
  const auto p = rows.cols();
  const auto width = p + basis.cols();
  const auto explained = rows.rows() - set_aside;
  if (rows.rows() <= (has_lags() ? 3 : 1) * members.size + (has_lags() ? 5 : 1) * width) return 0;

  Matrix whole(rows.rows(), width);
  whole << rows, basis;
  Matrix pairs(explained, has_lags() ? 2 * width : width);
  pairs.leftCols(width) = whole.bottomRows(explained);
  if (has_lags()) pairs.rightCols(width) = whole(before, Eigen::seqN(0, width));
  const auto boundary = members.of_row.begin() + set_aside;
  const StandIns first(whole.topRows(set_aside),
                       {{members.of_row.begin(), boundary}, members.size});
  const StandIns later(std::move(pairs), {{boundary, members.of_row.end()}, members.size});

  carriers = has_lags() ? count(later.subjects) : 0;
  set_aside = carriers + count(first.subjects);
  whole.resize(set_aside + later.rows.rows(), width);
  shares.resize(whole.rows());
  members.of_row.clear();
  const auto append = [&](const StandIns& part, Eigen::Index column) {
    whole.middleRows(count(members.of_row), part.rows.rows()) = part.rows.middleCols(column, width);
    shares.segment(count(members.of_row), part.rows.rows()) = part.shares;
    members.of_row.insert(members.of_row.end(), part.subjects.begin(), part.subjects.end());
  };
  if (has_lags()) append(later, width);
  append(first, 0);
  append(later, 0);
  before = counting(carriers);
  rows = whole.leftCols(p);
  basis = whole.rightCols(width - p);
  table_order.clear();
  return static_cast<double>(explained - later.rows.rows());
}

std::vector<LabelledArray> Panel::summarise(const RowFrame& frame,
                                            const ModelTotals& totals) const {
  std::vector<LabelledArray> arrays;
  if (covariates) arrays = covariates->summarise(frame, totals);
  if (const Matrix means = totals.mean("subjects"); means.size() > 0) {
    arrays.push_back(labelled("subject_effect",
                              {{"subject", subjects, {}}, variable_axis(frame.variables)},
                              means * frame.scale.asDiagonal()));
  }
  return arrays;
}

void Panel::restore_order(LabelledArray& array) const {
  if (array.axes.size() != 1 || array.axes.front().name != "row") return;
  const std::vector<double> values = array.values;
  for (int row = 0; row < count(table_order); ++row) array.values[table_order[row]] = values[row];
}

void Panel::transfer(Archive& archive) {
  archive("carriers", carriers)("set_aside", set_aside)("openings", openings)("before", before);
  archive("lag_deviation", lag_deviation)("subjects", subjects)("members", members);
  archive("shares", shares)("removed", removed)("between_units", between_units);
  archive("basis", basis)("has_constant", has_constant);
  archive("subject_basis", subject_basis)("covariates", covariates)("table_order", table_order);
}

}  // namespace blockggm
