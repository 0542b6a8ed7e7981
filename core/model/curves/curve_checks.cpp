#include <fmt/format.h>

#include <set>

#include "core/base/words.hpp"
#include "core/model/curves/curves.hpp"
#include "core/rows/data_checks.hpp"

namespace blockggm {
namespace {

// The sum of squared second differences down the columns, less what all columns share.
double roughness_down_columns(const Matrix& values) {
  const auto rows = values.rows() - 2;
  Matrix bends = values.topRows(rows) - 2 * values.middleRows(1, rows) + values.bottomRows(rows);
  bends = bends.array().isNaN().select(0, bends);
  const Vector shared = bends.rowwise().mean();
  return (bends.colwise() - shared).squaredNorm();
}

bool first_column_is_a_grid(const Matrix& values) {
  const auto is_ordered = [&](Eigen::Index j) {
    const Vector steps =
        values.col(j).tail(values.rows() - 1) - values.col(j).head(values.rows() - 1);
    return (steps.array() > 0).all() || (steps.array() < 0).all();
  };
  return is_ordered(0) && !is_ordered(1);
}

void check_grid(const CurveData& data, Findings& findings) {
  const int points = count(data.grid);
  const int distinct = count(std::set<double>(data.grid.begin(), data.grid.end()));
  findings.push_back(note(
      "size",
      fmt::format("{} at {} from {} to {}; {} of order {}", counted(data.values.rows(), "curve"),
                  counted(points, "grid point"), data.grid.front(), data.grid.back(),
                  counted(data.basis.size(), "B-spline"), data.basis.order())));
  if (const auto missing = data.values.array().isNaN().count(); missing > 0) {
    findings.push_back(note(
        "missing-cells",
        counted(missing, "missing value") + "; each curve is fitted to the values that it has"));
  }
  if (distinct < points) {
    findings.push_back(
        note("repeated-points", counted(points - distinct, "repeated grid point") +
                                    ", taken as further measurements at the same place"));
  }
  const auto idle = (data.basis.evaluate(data.grid).colwise().sum().array() == 0).count();
  if (distinct >= data.basis.size() && idle == 0) return;
  findings.push_back(doubt(
      "coarse-grid",
      fmt::format("{} are too few, or too uneven, to determine {}, so the prior settles the rest",
                  counted(distinct, "distinct grid point"), counted(data.basis.size(), "spline")),
      "a smaller `basis` avoids that"));
}

}  // namespace

bool looks_transposed(const Matrix& values) {
  constexpr int kFewestRowsToJudge = 10;
  if (values.rows() < kFewestRowsToJudge || values.cols() < 2) return false;
  if (first_column_is_a_grid(values)) return true;
  return values.cols() >= 3 &&
         4 * roughness_down_columns(values) < roughness_down_columns(values.transpose());
}

// Curves keep their units, so priors that suit absorbances near one may not suit them.
void check_curves(const RowFrame& frame, const CurveData& data, Findings& findings) {
  check_grid(data, findings);
  const auto start = data.make_model(frame);
  if (start->degrees() > 1) {
    check_prior_scale(frame, start->scatter().diagonal() / start->degrees(), start->degrees(),
                      findings);
  }
  const std::vector<LabelledArray> parameters = start->parameters();
  const std::vector<double>& means = parameters.back().values;
  const double largest = Eigen::Map<const Vector>(means.data(), count(means)).cwiseAbs().maxCoeff();
  if (largest > 3 * std::sqrt(data.priors.mean_variance)) {
    findings.push_back(
        doubt("mean-beyond-prior",
              fmt::format("the mean curve reaches about {:.3g}, far beyond its prior", largest),
              fmt::format("raise `mean-variance` to about {:.1g}, or rescale the curves",
                          4 * largest * largest)));
  }
  const double values = static_cast<double>((!data.values.array().isNaN()).count());
  const double posterior_rate =
      parameters.front().values.front() * (data.priors.noise_shape + values / 2);
  if (data.priors.noise_rate <= 0.1 * posterior_rate) return;
  findings.push_back(
      doubt("noise-prior-dominates",
            "the noise's prior weighs more than a tenth of the residuals, and widens the bands",
            "lower `noise-rate`, or rescale the curves"));
}

}  // namespace blockggm
