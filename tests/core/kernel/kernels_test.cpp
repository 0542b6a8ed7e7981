#include <gtest/gtest.h>

#include <numeric>

#include "core/base/linear_algebra.hpp"
#include "core/gwishart/completion.hpp"
#include "core/gwishart/draws.hpp"
#include "core/kernel/dense.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// Runs each test on one instruction set, against Eigen, at sizes on both sides of every tile edge.
class EachInstructionSet : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    for (const Kernels* table : supported_kernels()) {
      if (table->name == GetParam()) return use_kernels(*table);
    }
    GTEST_SKIP() << "this processor or build has no " << GetParam() << " kernels";
  }
  void TearDown() override { use_kernels(*supported_kernels().front()); }

  static double gap(const Matrix& a, const Matrix& b) { return (a - b).cwiseAbs().maxCoeff(); }
  Matrix noise(int rows, int cols) {
    return Matrix::NullaryExpr(rows, cols, [&] { return rng_.normal(); });
  }

  Rng rng_{3};
};

INSTANTIATE_TEST_SUITE_P(Kernels, EachInstructionSet,
                         testing::Values("AVX-512", "AVX2", "portable"));

TEST_P(EachInstructionSet, FactorisesAndInverts) {
  Factorisation factorisation;
  PaddedMatrix result;
  for (int n = 1; n <= 140; n += 1 + n / 20) {
    const Matrix matrix = test::random_positive_definite(n, rng_);
    ASSERT_TRUE(factorisation.invert(matrix, result));
    const Matrix lower = factorisation.lower().view().topRows(n).triangularView<Eigen::Lower>();
    EXPECT_LT(gap(lower, cholesky(matrix)), 1e-12);
    EXPECT_LT(gap(result.view(), inverse(matrix)), 1e-11);
    EXPECT_EQ(gap(result.view(), result.view().transpose()), 0);
    EXPECT_NEAR(factorisation.log_determinant(), log_determinant(matrix), 1e-10);

    Matrix indefinite = matrix;
    indefinite(n / 2, n / 2) = -1;
    EXPECT_FALSE(factorisation.invert(indefinite, result));
  }
}

TEST_P(EachInstructionSet, SolvesOnASubmatrix) {
  const Matrix matrix = test::random_positive_definite(45, rng_);
  const PaddedMatrix source(matrix);
  for (int n = 1; n <= 45; ++n) {
    std::vector<int> index(45);
    std::iota(index.begin(), index.end(), 0);
    rng_.shuffle(index);
    index.resize(n);
    const Vector right = noise(n, 1);
    PaddedMatrix factor(n + 1, n);
    Vector reciprocals(n);
    ASSERT_TRUE(kernels().cholesky_of_submatrix(source.data(), source.stride(), index.data(),
                                                right.data(), n, factor.data(), factor.stride(),
                                                reciprocals.data()));
    Vector x = factor.view().row(n);
    kernels().back_substitute(factor.data(), factor.stride(), reciprocals.data(), n, x.data());
    EXPECT_LT(gap(x, solve(matrix(index, index), right)), 1e-11);

    PaddedMatrix y(45, 1);
    kernels().combine_columns(source.data(), source.stride(), 45, index.data(), x.data(), n,
                              y.data());
    EXPECT_LT(gap(y.view(), matrix(Eigen::indexing::all, index).lazyProduct(x)), 1e-11);
  }
}

TEST_P(EachInstructionSet, UpdatesByRankTwo) {
  for (int n = 1; n <= 70; ++n) {
    const Matrix matrix = test::random_positive_definite(n, rng_);
    const Matrix vectors = noise(n, 2);
    const PaddedMatrix padded_vectors(vectors);
    PaddedMatrix result(matrix);
    kernels().rank_two_update(result.data(), result.stride(), n, padded_vectors.column(0),
                              padded_vectors.column(1));
    const Matrix signed_vectors = vectors * Eigen::Vector2d(-1, 1).asDiagonal();
    EXPECT_LT(gap(result.view(), matrix + signed_vectors.lazyProduct(vectors.transpose())), 1e-13);
  }
}

TEST_P(EachInstructionSet, MultipliesAnyShape) {
  for (int trial = 0; trial < 40; ++trial) {
    const Matrix a = noise(1 + rng_.below(300), 1 + rng_.below(200));
    const Matrix b = noise(1 + rng_.below(9), static_cast<int>(a.cols()));
    Matrix c = noise(static_cast<int>(a.rows()), static_cast<int>(b.rows()));
    const Matrix expected = c - 2 * a.lazyProduct(b.transpose());
    add_product(c, a, b.transpose(), -2);
    EXPECT_LT(gap(c, expected), 1e-11);
  }
}

TEST_P(EachInstructionSet, CompletionRecoversTheFactorFromItsFreeElements) {
  for (int n = 2; n <= 30; n += 4) {
    const Graph graph = test::random_graph(n, 0.4, rng_);
    const Matrix precision =
        draw_gwishart({graph, 30, Matrix::Identity(n, n)}, {}, rng_, n, 1, 1)[0];
    const Matrix expected = cholesky(precision);
    PaddedMatrix factor(expected.cwiseProduct(graph.adjacency() + Matrix::Identity(n, n)));
    Completion completion(graph);
    completion.complete(factor);
    EXPECT_LT(gap(factor.view(), expected), 1e-9);
    EXPECT_LT(gap(completion.product().view().triangularView<Eigen::Lower>(),
                  precision.triangularView<Eigen::Lower>()),
              1e-9);
  }
}

}  // namespace
}  // namespace blockggm
