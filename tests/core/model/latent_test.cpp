#include <algorithm>

#include "core/base/linear_algebra.hpp"
#include "core/gwishart/draws.hpp"
#include "core/kernel/products.hpp"
#include "core/model/copula/latent_column.hpp"
#include "core/model/problem.hpp"
#include "core/rows/normal.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

constexpr double kNoBound = std::numeric_limits<double>::infinity();

// The first two moments of x − origin, by the midpoint rule.
std::pair<double, double> truncated_moments(double lower, double upper, double origin) {
  const double reach = 12 / std::max(1.0, std::abs(origin) / 3);
  const double from = std::max(lower - origin, -reach);
  const double width = (std::min(upper - origin, reach) - from) / 20000;
  double sums[3] = {0, 0, 0};
  for (int k = 0; k < 20000; ++k) {
    const double x = from + (k + 0.5) * width;
    for (int m = 0; m < 3; ++m) sums[m] += std::pow(x, m) * std::exp(-x * origin - x * x / 2);
  }
  return {sums[1] / sums[0], sums[2] / sums[0]};
}

TEST(TruncatedNormal, HasTheRightMomentsFromTheCentreToTheFarTails) {
  const std::vector<std::pair<double, double>> intervals{{-kNoBound, kNoBound},
                                                         {-0.5, 1.2},
                                                         {-1, 3},
                                                         {0.2, kNoBound},
                                                         {0.3, 1.2},
                                                         {0.6, 2},
                                                         {8, 8.1},
                                                         {40, 40.05},
                                                         {-kNoBound, -38},
                                                         {1e6, kNoBound}};
  Rng rng(1);
  for (const auto& interval : intervals) {
    SCOPED_TRACE(interval.first);
    const double origin = std::clamp(0.0, interval.first, interval.second);
    const auto moments = truncated_moments(interval.first, interval.second, origin);
    test::expect_zero_means(50000, [&](int) {
      const double x = truncated_normal(interval.first, interval.second, rng);
      EXPECT_TRUE(interval.first <= x && x <= interval.second);
      return std::vector{x - origin - moments.first, (x - origin) * (x - origin) - moments.second};
    });
  }
}

TEST(TruncatedNormal, EndsOnDegenerateBounds) {
  Rng rng(1);
  EXPECT_EQ(truncated_normal(3, 3, rng), 3);
  EXPECT_EQ(truncated_normal(1e200, kNoBound, rng), 1e200);
  EXPECT_THROW(truncated_normal(test::kMissing, 1, rng), NumericalError);
}

// Sorted independent draws are an exact draw given the order that they turn out to have.
void check_move_keeps_the_distribution(int level_size, void (*move)(LatentColumn&, Rng&)) {
  constexpr int kCells = 24;
  Rng rng(level_size);
  ColumnRanks ranks;
  for (int end = level_size; end <= kCells; end += level_size) ranks.level_ends.push_back(end);
  test::expect_zero_means(20000, [&](int) {
    std::vector<std::pair<double, double>> cells(kCells);
    for (int i = 0; i < kCells; ++i) cells[i] = {0.1 * i + rng.normal(), 0.1 * i};
    std::sort(cells.begin(), cells.end());
    Vector values(kCells);
    Vector means(kCells);
    for (int i = 0; i < kCells; ++i) {
      const int level_end = (i / level_size + 1) * level_size;
      std::swap(cells[i], cells[i + rng.below(level_end - i)]);
      std::tie(values[i], means[i]) = cells[i];
    }
    const auto statistics = [&](const Vector& z) {
      const double gap = z.tail(12).minCoeff() - z.head(12).maxCoeff();
      return std::vector{z.sum(),      (z - means).squaredNorm(),
                         z.dot(means), z.minCoeff(),
                         z.maxCoeff(), std::log(gap),
                         z[9] * z[9]};
    };
    LatentColumn column(ranks, values, means);
    for (int repeat = 0; repeat < 3; ++repeat) move(column, rng);
    return test::differences(statistics(column.values()), statistics(values));
  });
}

TEST(LatentColumn, RedrawingCellsKeepsTheDistribution) {
  for (const int level_size : {1, 4}) {
    check_move_keeps_the_distribution(level_size,
                                      [](LatentColumn& c, Rng& rng) { c.redraw_cells(rng); });
  }
}

TEST(LatentColumn, WarpingKeepsTheDistribution) {
  check_move_keeps_the_distribution(1, [](LatentColumn& c, Rng& rng) { c.warp(4, rng); });
  check_move_keeps_the_distribution(1, [](LatentColumn& c, Rng& rng) { c.warp(16, rng); });
  check_move_keeps_the_distribution(6, [](LatentColumn& c, Rng& rng) { c.warp(1, rng); });
  check_move_keeps_the_distribution(12, [](LatentColumn& c, Rng& rng) { c.warp(1, rng); });
}

// With equal means the column is a sorted normal sample, whose quantiles are known to about 1/√n.
TEST(LatentColumn, ForgetsABadStartInAFewUpdates) {
  constexpr int kCells = 5000;
  for (const int zeros : {1, 4500}) {
    ColumnRanks ranks;
    for (int end = zeros; end <= kCells; ++end) ranks.level_ends.push_back(end);
    LatentColumn column(ranks, Vector::LinSpaced(kCells, -2, 2), Vector::Zero(kCells));
    Rng rng(1);
    for (int update = 0; update < 40; ++update) column.update(rng);
    EXPECT_NEAR(column.values()[4500], 1.2816, 0.1);  // It starts at 1.6.
    EXPECT_NEAR(column.values()[4875], 1.96, 0.15);
    EXPECT_NEAR(column.values().squaredNorm() / kCells, 1, 0.08);
  }
}

Matrix tridiagonal(int p, double diagonal, double beside) {
  Matrix matrix = diagonal * Matrix::Identity(p, p);
  for (int j = 1; j < p; ++j) matrix(j - 1, j) = matrix(j, j - 1) = beside;
  return matrix;
}

Matrix table_with_gaps(int n, int p) {
  Rng rng(4);
  Matrix table = standard_normals(n, p, rng);
  for (int i = 0; i < n; ++i) {
    if (i % 8 != 0) table(i, rng.below(p)) = test::kMissing;
  }
  return table;
}

// Under G-Wishart(b, D), E[(K D)_jj] = b + degree(j).
TEST(CopulaModel, RescalingKeepsThePriorAndTheLikelihood) {
  const GWishart prior{Graph::from_adjacency(tridiagonal(3, 1, 1)), 3, tridiagonal(3, 2, 1.1)};
  const CopulaData data = make_copula_data(table_with_gaps(10, 3));
  Problem problem;
  problem.inverse_scale = prior.inverse_scale;
  Rng rng(5);
  test::expect_zero_means(5000, [&](int draw) {
    const Matrix before = draw_gwishart(prior, {}, Rng(6), draw, 1, 1).front();
    const auto model = data.make_model(problem, Mean(3));
    const double fit = before.cwiseProduct(model->scatter()).sum();
    const Rescaling change = model->rescale(before, rng).value();
    const Matrix seen = change.precision.asDiagonal() * before * change.precision.asDiagonal();
    EXPECT_NEAR(seen.cwiseProduct(model->scatter()).sum() / fit, 1, 1e-9);
    EXPECT_NEAR(model->scatter()(1, 1), 9, 1e-9);
    const Matrix after = change.prior.asDiagonal() * seen * change.prior.asDiagonal();
    const Matrix product = multiply(after, prior.inverse_scale);
    return std::vector{product(0, 0) - 4, product(1, 1) - 5, product(2, 2) - 4,
                       std::log(after(1, 1) / before(1, 1))};
  });
}

TEST(CopulaModel, SeesOnlyTheOrderOfEachColumn) {
  Matrix table(6, 1);
  table << 4, 1, test::kMissing, 2, 1, 4;
  const ColumnRanks ranks = make_copula_data(table).columns.at(0);
  EXPECT_EQ(ranks.rows, (std::vector{1, 4, 3, 0, 5, 2}));
  EXPECT_EQ(ranks.level_ends, (std::vector{2, 3, 5}));
  const Matrix wide = table_with_gaps(50, 3);
  EXPECT_EQ(save(make_copula_data(wide)), save(make_copula_data(wide.array().cube() + 7)));
}

TEST(IncompleteData, ReducesAndScalesTheObservedCells) {
  Matrix table(4, 2);
  table << 1, 10, 3, 30, 5, test::kMissing, test::kMissing, 20;
  IncompleteData data = test::incomplete_data(table, true);
  EXPECT_TRUE(observed_variances(data).isApprox(Eigen::Vector2d(4, 100)));
  data.divide(Eigen::Vector2d(2, 10));
  EXPECT_DOUBLE_EQ(data.rows(1, 1), 2);
  EXPECT_DOUBLE_EQ(data.complete_scatter(0, 1), 1);

  table.col(1).fill(test::kMissing);
  GatheredRows rows{RowMoments(2), table};
  Problem problem = make_problem({}, Partition::from_sizes({2}));
  Findings findings;
  EXPECT_THROW(GaussianData::prepare(rows, {}, problem, findings), Refusal);
}

TEST(ObservationModels, ResumeExactlyOnAnyNumberOfThreads) {
  const Matrix table = table_with_gaps(600, 5);
  const Matrix precision = tridiagonal(5, 2, -0.8);
  for (const Observations& observations :
       {Observations(test::incomplete_data(table, true)), Observations(make_copula_data(table)),
        Observations(make_curve_data(table, {0, 1, 2, 3, 5}, 5, 2))}) {
    Problem problem;
    load(save(make_problem(observations, Partition::from_sizes({2, 3}))), problem);
    const auto run = [&](ObservationModel& model, Rng& rng, int threads) {
      for (int step = 0; step < 3; ++step) {
        model.update(precision, rng, threads);
        model.rescale(precision, rng);
        model.accumulate(precision, inverse(precision), 1 + step);
      }
    };
    Rng rng(7);
    const auto unbroken = make_model(problem);
    const auto resumed = make_model(problem);
    run(*unbroken, rng, 1);
    load(save(*unbroken), *resumed);
    resumed->restore_totals(unbroken->totals());
    Rng copy = rng;
    run(*unbroken, rng, 1);
    run(*resumed, copy, 3);
    EXPECT_TRUE(save(*unbroken) == save(*resumed)) << "model " << observations.index();
    EXPECT_TRUE(unbroken->totals() == resumed->totals()) << "model " << observations.index();
    EXPECT_TRUE(resumed->scatter() == resumed->scatter().transpose());
  }
}

}  // namespace
}  // namespace blockggm
