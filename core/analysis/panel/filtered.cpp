#include <algorithm>

#include "core/analysis/panel/band.hpp"
#include "core/analysis/panel/signs.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/scatter.hpp"

namespace blockggm {
namespace {

/// Whether several columns each depend on a great many others. Then it is the rows that lack rank.
bool have_lost_rank(Matrix rows) {
  constexpr int kMany = 10;
  constexpr int kLeastLoss = 5;
  if (rows.rows() > 4 * rows.cols() || rows.cols() < 3 * kMany || rows.hasNaN()) return false;
  // Among more columns than degrees of freedom, such dependences are expected and go unreported.
  const auto columns = std::min(rows.cols(), rows.rows() - 1);
  rows.rowwise() -= rows.colwise().mean().eval();
  const auto dependences = find_dependences(
      {scatter_of(rows.leftCols(columns)), static_cast<double>(rows.rows() - 1)}, kLeastLoss);
  return count(dependences) == kLeastLoss &&
         std::ranges::all_of(dependences, [](const Dependence& one) {
           return count(one.sources) >= 2 * kMany && 2 * count(one.sources) > one.column;
         });
}

}  // namespace

bool check_filtered_series(ValueReview& review) {
  const std::vector<PlacedRow>& head = review.sketch.head();
  Matrix rows(count(head), review.sketch.columns());
  for (int i = 0; i < count(head); ++i)
    rows.row(i) = Eigen::Map<const Vector>(head[i].values.data(), rows.cols());
  const auto& findings = review.findings;
  const bool may_lack_rank = count(head) == review.sketch.rows() &&
                             std::ranges::count(findings, "repeated-rows", &Finding::code) == 0;
  if (!looks_filtered(rows) && !(may_lack_rank && have_lost_rank(std::move(rows)))) return false;
  review.findings.push_back(doubt(
      "filtered-series",
      review.source + ": the rows seem to be series that were filtered, or had signals regressed "
                      "out, as scans are. They are worth fewer independent rows, so false edges "
                      "are likely, and columns may be collinear for that reason alone",
      "`band=auto` fits what is independent in them, which no lag can"));
  return true;
}

}  // namespace blockggm
