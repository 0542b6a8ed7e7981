#include <map>

#include "core/base/linear_algebra.hpp"
#include "core/kernel/products.hpp"
#include "core/model/curves/curve_cohort.hpp"
#include "core/model/curves/curve_totals.hpp"
#include "core/rows/normal.hpp"
#include "tests/core/model/sample_means.hpp"

namespace blockggm {
namespace {

// From scipy.interpolate.BSpline on [2, 5], with the coefficients sin(1), sin(2), ...
TEST(SplineBasis, AgreesWithScipy) {
  const std::vector<double> points{2, 2.3, 3.1, 3.5, 4.9, 5};
  const std::map<std::pair<int, int>, std::vector<double>> expected{
      {{5, 1}, {0.841470985, 0.841470985, 0.909297427, 0.141120008, -0.958924275, -0.958924275}},
      {{4, 2}, {0.841470985, 0.861818917, 0.832479685, 0.525208717, -0.667010245, -0.756802495}},
      {{6, 3}, {0.841470985, 0.823425714, 0.152598124, -0.307841244, -0.446741045, -0.279415498}},
      {{7, 4}, {0.841470985, 0.737579011, -0.259694020, -0.640835708, 0.313315217, 0.656986599}},
      {{6, 6}, {0.841470985, 0.798898461, 0.195768506, -0.182590738, -0.382943809, -0.279415498}}};
  for (const auto& [form, values] : expected) {
    const Matrix design = SplineBasis(form.first, form.second, 2, 5).evaluate(points);
    const Vector coefficients = Vector::LinSpaced(form.first, 1, form.first).array().sin();
    for (int l = 0; l < count(points); ++l) {
      EXPECT_NEAR(design.row(l).dot(coefficients), values[l], 1e-9) << form.second << " " << l;
    }
  }
}

TEST(SplineBasis, BandsAreThoseOfThePapersPureeGroups) {
  const std::vector<double> edges = SplineBasis(40, 3, 899.327, 1802.564).band_edges();
  EXPECT_NEAR(edges[6], 1018.17, 0.01);
  EXPECT_NEAR(edges[9], 1089.48, 0.01);
  EXPECT_NEAR(edges[18], 1303.41, 0.01);
  EXPECT_NEAR(edges[22], 1398.48, 0.01);
}

TEST(CurveData, RefusesWhatCannotBeSmoothed) {
  const Matrix values = Matrix::Ones(2, 3);
  EXPECT_THROW(make_curve_data(values, {0, 1}, 3, 2), Refusal);
  EXPECT_THROW(make_curve_data(values, {1, 1, 1}, 3, 2), Refusal);
  EXPECT_THROW(make_curve_data(values, {0, test::kMissing, 1}, 3, 2), Refusal);
  EXPECT_THROW(make_curve_data(values, {0, 1, 2}, 2, 3), Refusal);
  CurveData data = make_curve_data(values, {0, 1, 2}, 3, 2);
  data.values.row(1).fill(test::kMissing);
  EXPECT_THROW(make_cohorts(data), Refusal);
}

// The cohort's shortcut against drawing each curve's coefficients by the textbook formula.
void check_cohort_against_single_draws(int curves, const std::vector<double>& grid) {
  Rng rng(curves);
  const Matrix values = standard_normals(curves, count(grid), rng).array() + 1;
  const CurveData data = make_curve_data(values, grid, 4, 3);
  const Matrix design = data.basis.evaluate(grid);
  const Matrix precision = scatter_of(standard_normals(6, 4, rng));
  const Matrix mean = standard_normals(4, 1, rng);
  constexpr double kNoise = 0.3;
  const Matrix covariance = inverse(precision + scatter_of(design) / kNoise);
  const Matrix means = multiply(multiply(values, design) / kNoise +
                                    multiply(precision, mean).transpose().replicate(curves, 1),
                                covariance);
  const Matrix root = cholesky(covariance).transpose();

  const CurveCohort cohort = make_cohorts(data).at(0);
  EXPECT_TRUE(cohort.moments(precision, mean, kNoise).means.isApprox(means, 1e-10));
  EXPECT_TRUE(cohort.moments(precision, mean, kNoise).covariance.isApprox(covariance, 1e-10));
  const auto statistics = [](const CoefficientSums& sums) {
    const Matrix& u = sums.scatter;
    std::vector linear{sums.mean[0], sums.mean[3], u(0, 0),      u(3, 3),
                       u(1, 2),      u(0, 3),      sums.residual};
    for (int k = 0; k < 7; ++k) linear.push_back(linear[k] * linear[k]);
    linear.push_back(sums.residual * u(3, 3));
    return linear;
  };
  test::expect_zero_means(20000, [&](int) {
    const Matrix draws = means + multiply(standard_normals(curves, 4, rng), root);
    const Vector centre = draws.colwise().mean();
    const CoefficientSums single{centre, scatter_of(draws.rowwise() - centre.transpose()),
                                 (values - multiply(draws, design.transpose())).squaredNorm()};
    return test::differences(statistics(cohort.draw(precision, mean, kNoise, rng)),
                             statistics(single));
  });
}

TEST(CurveCohort, DrawsTheSumsOfEveryCurvesCoefficients) {
  for (const int curves : {3, 7, 15}) {
    check_cohort_against_single_draws(curves, {0, 0.2, 0.3, 0.6, 0.6, 1});
  }
}

TEST(CurveCohort, WorksWithFewerPointsThanSplines) {
  check_cohort_against_single_draws(9, {0, 0.4, 1});
}

TEST(CurveMoments, PoolsChainsIntoTheVarianceOfTheMixture) {
  const SplineBasis basis(4, 3, 0, 1);
  const std::vector<double> grid{0, 0.3, 0.9};
  const Matrix design = basis.evaluate(grid);
  Rng rng(1);
  CurveMoments chains[2];
  Matrix first = Matrix::Zero(1, 3);
  Matrix second = Matrix::Zero(1, 3);
  for (int weight = 1; weight <= 4; ++weight) {
    const Matrix means = standard_normals(1, 4, rng);
    const Matrix root = standard_normals(4, 4, rng);
    const Matrix covariance = scatter_of(root);
    chains[weight % 2].add(means,
                           {covariance.diagonal(0).transpose(), covariance.diagonal(1).transpose(),
                            covariance.diagonal(2).transpose()},
                           weight);
    const Matrix curve = multiply(means, design.transpose());
    first += 0.1 * weight * curve;
    second += 0.1 * weight *
              (curve.cwiseAbs2() + multiply(root, design.transpose()).colwise().squaredNorm());
  }
  chains[0].merge(chains[1]);
  EXPECT_TRUE(chains[0].mean(basis, grid).isApprox(first, 1e-12));
  EXPECT_TRUE(
      chains[0].deviation(basis, grid).isApprox((second - first.cwiseAbs2()).cwiseSqrt(), 1e-12));
}

}  // namespace
}  // namespace blockggm
