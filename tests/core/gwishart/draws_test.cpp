#include "core/gwishart/draws.hpp"

#include <gtest/gtest.h>

#include "core/base/linear_algebra.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

// Of about a thousand z-scores, none should pass this: each does with probability 7e-6.
constexpr double kLargestZ = 4.5;

/// The largest z-score of the column means of `values` against 0.
double largest_z(const Matrix& values) {
  const Eigen::ArrayXd mean = values.colwise().mean();
  const Eigen::ArrayXd spread = (values.rowwise() - mean.matrix().transpose()).colwise().norm();
  return (mean / spread).abs().maxCoeff() * static_cast<double>(values.rows());
}

/// For diagonal D the K_ii D_ii are independent χ²(b + degree). Standardises them, a draw a row.
Matrix standardised_diagonals(const GWishart& distribution, DrawMethod method, int size) {
  const auto draws = draw_gwishart(distribution, {method}, Rng(11), 0, size, 1);
  return Matrix::NullaryExpr(
      size, distribution.graph.nodes(), [&](Eigen::Index draw, Eigen::Index i) {
        const double degrees =
            distribution.shape + count(distribution.graph.neighbours(static_cast<int>(i)));
        return (draws[draw](i, i) * distribution.inverse_scale(i, i) - degrees) /
               std::sqrt(2 * degrees);
      });
}

GWishart diagonal_distribution() {
  Rng rng(4);
  return {test::random_graph(40, 0.4, rng), 3, Vector::LinSpaced(40, 0.5, 3).asDiagonal()};
}

TEST(GibbsDraws, HaveIndependentChiSquaredDiagonals) {
  constexpr int kDraws = 1500;
  const Matrix z = standardised_diagonals(diagonal_distribution(), DrawMethod::kGibbs, kDraws);
  EXPECT_LT(largest_z(z), kLargestZ);
  EXPECT_LT(largest_z(z.array().square() - 1), kLargestZ);
  for (int i = 1; i < 40; ++i) {
    EXPECT_LT(largest_z(z.leftCols(i).array().colwise() * z.col(i).array()), kLargestZ);
  }
  const Vector total = z.rowwise().sum() / std::sqrt(40);
  EXPECT_LT(largest_z(total), kLargestZ);
  EXPECT_LT(largest_z(total.array().square() - 1), kLargestZ);
  EXPECT_LT(largest_z(total.head(kDraws - 1).cwiseProduct(total.tail(kDraws - 1))), kLargestZ);
}

TEST(DirectDraws, FailThatCheckAsTheyAreNotExact) {
  const Matrix z = standardised_diagonals(diagonal_distribution(), DrawMethod::kDirect, 1500);
  EXPECT_GT(largest_z(z.rowwise().sum()), 2 * kLargestZ);
}

/// Checks E[(KD)_ii] = b + degree, and E[K⁻¹] = D/(b − 2) on the graph and the diagonal.
double largest_moment_z(const GWishart& distribution, DrawMethod method) {
  const int p = distribution.graph.nodes();
  const Matrix& d = distribution.inverse_scale;
  const Matrix off_graph = 1 - (distribution.graph.adjacency() + Matrix::Identity(p, p)).array();
  const auto draws = draw_gwishart(distribution, {method}, Rng(12), 0, 1000, 1);
  Matrix errors(draws.size(), 2 * p + distribution.graph.edges());
  for (int draw = 0; draw < count(draws); ++draw) {
    EXPECT_EQ(draws[draw].cwiseProduct(off_graph).norm(), 0);
    const Matrix error = inverse(draws[draw]) - d / (distribution.shape - 2);
    int column = 0;
    for (int j = 0; j < p; ++j) {
      const auto neighbours = distribution.graph.neighbours(j);
      errors(draw, column++) =
          draws[draw].col(j).dot(d.col(j)) - distribution.shape - count(neighbours);
      errors(draw, column++) = error(j, j);
      for (const int i : neighbours) {
        if (i < j) errors(draw, column++) = error(i, j);
      }
    }
  }
  return largest_z(errors);
}

TEST(GibbsDraws, HaveTheKnownMomentsForAnyInverseScale) {
  Rng rng(5);
  const Graph graph = test::random_graph(40, 0.3, rng);
  EXPECT_LT(
      largest_moment_z({graph, 14, test::random_positive_definite(40, rng)}, DrawMethod::kGibbs),
      kLargestZ);
}

TEST(DirectDraws, HaveTheKnownMomentsOnTheCompleteGraph) {
  Rng rng(6);
  const Graph graph = test::random_graph(12, 1, rng);
  EXPECT_LT(
      largest_moment_z({graph, 14, test::random_positive_definite(12, rng)}, DrawMethod::kDirect),
      kLargestZ);
}

TEST(Draws, DependOnTheirNumberAlone) {
  for (const DrawMethod method : {DrawMethod::kGibbs, DrawMethod::kDirect}) {
    const auto all = draw_gwishart(diagonal_distribution(), {method}, Rng(1), 0, 8, 1);
    const auto part = draw_gwishart(diagonal_distribution(), {method}, Rng(1), 3, 5, 3);
    EXPECT_TRUE(std::equal(part.begin(), part.end(), all.begin() + 3));
  }
}

TEST(Draws, RefuseInvalidParameters) {
  const auto draw = [](double shape, const Matrix& d) {
    draw_gwishart({Graph(2), shape, d}, {}, Rng(), 0, 1, 1);
  };
  EXPECT_THROW(draw(2, Matrix::Identity(2, 2)), Refusal);
  EXPECT_THROW(draw(3, Matrix::Identity(3, 3)), Refusal);
  EXPECT_THROW(draw(3, Matrix{{1, 2}, {2, 1}}), Refusal);
  EXPECT_THROW(draw(3, Matrix{{1, 0.1}, {0.2, 1}}), Refusal);
}

}  // namespace
}  // namespace blockggm
