// The calibration of missing cells, the copula and curves.

#include <algorithm>
#include <numeric>

#include "tests/core/model/calibration.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

void check_incomplete_calibration(bool centred) {
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(1).stream(replicate);
    Problem problem = calibration_prior();
    Unknowns truth = draw_from_prior(problem, rng);
    Matrix table = rows_given(truth, 8, rng);
    // A flat prior is calibrated at every value of the mean.
    truth.parameters.assign(4, centred ? 50 : 0);
    table.array() += truth.parameters[0];
    hide_cells(table, 0.3, rng);
    problem.observations = test::incomplete_data(table, centred);
    const auto statistics = [&](const Unknowns& state) {
      std::vector<double> values = gaussian_statistics(state, table);
      if (centred) {
        const double gap = state.parameters.at(0) - table(0, 0);
        values.push_back(gap * gap * state.precision(0, 0) > 1);
      }
      return values;
    };
    return test::differences(statistics(draw_from_posterior(problem, rng)), statistics(truth));
  });
}

TEST(ModelCalibration, MissingCellsWithAKnownMean) {
  check_incomplete_calibration(false);
}

TEST(ModelCalibration, MissingCellsWithAnUnknownMean) {
  check_incomplete_calibration(true);
}

// Levels of fixed sizes make the ranks the whole of the data, so the rank likelihood is exact.
void cut_into_levels(Matrix& table, int column, int level_size) {
  std::vector<int> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](int i) { return std::isnan(table(i, column)); });
  std::sort(rows.begin(), rows.end(),
            [&](int a, int b) { return table(a, column) < table(b, column); });
  for (int place = 0; place < count(rows); ++place) {
    table(rows[place], column) = std::floor(1.0 * place / level_size);
  }
}

void check_copula_calibration(SamplerKind kind, bool has_groups = true) {
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(2).stream(replicate);
    Problem problem = has_groups ? calibration_prior() : test::without_groups(calibration_prior());
    const Unknowns truth = draw_from_prior(problem, rng);
    Matrix table = rows_given(truth, 16, rng);
    hide_cells(table, 0.1, rng);
    cut_into_levels(table, 1, 4);
    cut_into_levels(table, 2, 10);
    problem.observations = make_copula_data(table);
    return test::differences(scale_free_statistics(draw_from_posterior(problem, rng, kind), table),
                             scale_free_statistics(truth, table));
  });
}

TEST(ModelCalibration, CopulaWithTiesAndMissingCells) {
  check_copula_calibration(SamplerKind::kCollapsed);
}

TEST(ModelCalibration, CopulaWithSingleEdges) {
  check_copula_calibration(SamplerKind::kCollapsed, false);
}

TEST(ModelCalibration, CopulaUnderBdrj) {
  check_copula_calibration(SamplerKind::kBdrj);
}

void check_curve_calibration(int curves, double missing) {
  const std::vector<double> grid{1, 0.8, 0.55, 0.55, 0.3, 0.1, 0};
  const CurvePriors priors{1, 4, 0.6};
  const Matrix splines = SplineBasis(4, 3, 0, 1).evaluate(grid).transpose();
  test::expect_zero_means(kCalibrationReplicates, [&](int replicate) {
    Rng rng = Rng(3).stream(replicate);
    Problem problem = calibration_prior();
    Unknowns truth = draw_from_prior(problem, rng);
    truth.parameters = {priors.noise_rate / rng.gamma(priors.noise_shape)};
    Matrix coefficients = rows_given(truth, curves, rng);
    for (int j = 0; j < 4; ++j)
      coefficients.col(j).array() += truth.parameters.emplace_back(rng.normal());
    Matrix table = multiply(coefficients, splines) +
                   std::sqrt(truth.parameters[0]) * standard_normals(curves, 7, rng);
    const Matrix last = table.col(6);
    hide_cells(table, missing, rng);
    table.col(6) = last;
    CurveData data = make_curve_data(table, grid, 4, 3);
    data.priors = priors;
    problem.observations = data;
    const auto statistics = [&](const Unknowns& state) {
      std::vector<double> values = gaussian_statistics(state, table);
      const double gap = state.parameters.at(1) - last.mean();
      const double repeat = table(0, 2) - table(0, 3);
      values.insert(values.end(), {std::log(state.parameters[0]), std::log(gap * gap),
                                   repeat * repeat / state.parameters[0],
                                   state.parameters[2] * state.parameters[2]});
      return values;
    };
    return test::differences(statistics(draw_from_posterior(problem, rng)), statistics(truth));
  });
}

TEST(ModelCalibration, Curves) {
  check_curve_calibration(14, 0);
}

TEST(ModelCalibration, CurvesWithMissingValues) {
  check_curve_calibration(6, 0.2);
}

}  // namespace
}  // namespace blockggm
