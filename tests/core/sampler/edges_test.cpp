// The parts of the sweep over single edges, against direct computations.

#include <gtest/gtest.h>

#include <boost/math/quadrature/exp_sinh.hpp>
#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/gwishart/constant.hpp"
#include "core/gwishart/draws.hpp"
#include "core/gwishart/patch.hpp"
#include "core/sampler/constant_ratio.hpp"
#include "core/sampler/edges/neighbourhood.hpp"
#include "core/sampler/edges/pair_exchange.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// log Z(N) from its definition, less ½ log(2π/D_jj) for each neighbour.
double log_column_integral(const Matrix& c, const Matrix& d, int node,
                           const std::vector<int>& neighbours) {
  if (neighbours.empty()) return 0;
  const Vector right = d(neighbours, node);
  const Matrix part = c(neighbours, neighbours);
  return 0.5 * (right.dot(solve(part, right).col(0)) / d(node, node) - log_determinant(part));
}

/// Visits every column with random flips, and checks the odds of all its edges after each.
void check_random_visits(int p, Rng& rng) {
  Graph graph = test::random_graph(p, 0.15, rng);
  const Matrix d = test::random_positive_definite(p, rng);
  Precision precision(6, d);
  Patch patch(p);
  draw_by_gibbs(precision, graph, 2, patch, rng);
  DeferredPrecision deferred;
  deferred.begin(precision, p % 2 == 0);
  Neighbourhood neighbourhood;
  const PaddedMatrix zeros(p, 1);
  PaddedMatrix odds(p, 1);
  for (int node = 0; node < p; ++node) {
    Matrix c = Matrix::NullaryExpr(p, p, [&](Eigen::Index i, Eigen::Index j) {
      return i == node || j == node ? double(i == j)
                                    : deferred.entry(static_cast<int>(i), static_cast<int>(j));
    });
    c = inverse(c);
    const auto integral = [&] {
      return log_column_integral(c, d, node,
                                 {graph.neighbours(node).begin(), graph.neighbours(node).end()});
    };
    deferred.take_out(node);
    neighbourhood.begin(deferred, node, graph.neighbours(node));
    for (int step = 0; step < 20; ++step) {
      const int other = (node + 1 + rng.below(p - 1)) % p;
      const bool is_present = graph.has_edge(node, other);
      kernels().edge_odds(is_present
                              ? neighbourhood.scores_without(other, zeros.data(), zeros.data())
                              : neighbourhood.scores(zeros.data(), zeros.data()),
                          0, p, odds.data());
      const double before = integral();
      graph.set_edge(node, other, !is_present);
      const double gain = is_present ? before - integral() : integral() - before;
      ASSERT_NEAR(std::log(odds(other, 0)), gain, 1e-8);
      ASSERT_TRUE(!is_present || std::abs(neighbourhood.log_gain(other) - gain) < 1e-8);
      is_present ? neighbourhood.remove(other) : neighbourhood.add(other);
    }
    neighbourhood.draw(0, rng);
  }
  deferred.end();
  EXPECT_EQ(Graph::from_adjacency(precision.matrix()), graph);
  EXPECT_TRUE(precision.covariance().view().isApprox(inverse(precision.matrix()), 1e-9));
  EXPECT_NEAR(precision.log_determinant(), log_determinant(precision.matrix()), 1e-8);
  EXPECT_LT(precision.covariance_error(), 1e-9);
}

TEST(Neighbourhood, ScoresEveryEdgeAfterAnyFlipsOnEachInstructionSet) {
  Rng rng(61);
  for (const Kernels* table : supported_kernels()) {
    use_kernels(*table);
    for (const int p : {2, 7, 8, 9, 24, 45}) check_random_visits(p, rng);
  }
  use_kernels(*supported_kernels().front());
}

TEST(Attenuation, IsTheMeanThatItStandsFor) {
  for (const double degrees : {2.01, 3.0, 10.0, 150.0}) {
    const auto mean = [&](double q) {
      return boost::math::quadrature::exp_sinh<double>().integrate(
          [&](double share) {
            return std::exp((degrees - 1) / 2 * std::log(share) - (degrees + 1) * (share - 1) / 2) /
                   std::sqrt((degrees + 1) * share + q);
          },
          1e-12);
    };
    for (const double q : {0.0, 0.01, 1.0, 7.0, 40.0}) {
      EXPECT_NEAR(Attenuation(degrees)(q), mean(q) / mean(0), 1e-8) << degrees << " " << q;
    }
  }
}

// Under the larger graph m estimates the ratio of constants, and under the smaller 1/m does.
TEST(PairExchange, EstimatesTheRatioOfConstantsFromBothSides) {
  Problem problem = test::prior_problem(std::vector(6, 1), 0.5);
  problem.inverse_scale.diagonal() << 2, 0.5, 1, 3, 1, 1;
  GWishart without{Graph(6), problem.shape, problem.inverse_scale};
  for (const auto& [i, j] :
       {std::pair(0, 2), {1, 2}, {0, 3}, {3, 4}, {4, 1}, {0, 5}, {5, 4}, {3, 5}}) {
    without.graph.set_edge(i, j, true);
  }
  GWishart with = without;
  with.graph.set_edge(0, 1, true);
  Rng rng(62);
  const double log_ratio = log_normalising_constant(with, 2'000'000, rng).value -
                           log_normalising_constant(without, 2'000'000, rng).value;
  const double excess = ConstantRatioGuess(problem).log_edge_ratio(0, 1, 1) - log_ratio;
  EXPECT_LT(excess, -0.02);  // The closed form alone would fail.

  Patch patch(6);
  test::expect_zero_means(2000, [&](int /*draw*/) {
    std::vector<double> errors;
    for (const GWishart* law : {&with, &without}) {
      Precision precision(law->shape, law->inverse_scale);
      draw_by_gibbs(precision, law->graph, 10, patch, rng);
      DeferredPrecision deferred;
      deferred.begin(precision, false);
      PairExchange exchange(deferred);
      exchange.begin(0);
      const double sign = law == &with ? 1 : -1;
      errors.push_back(
          std::expm1(sign * (exchange.propose(law->graph, 1, law == &with, rng) - excess)));
    }
    return errors;
  });
}

// Given the rest of W, columns 0 and 1 must come out as Gibbs updates under the new graph leave
// them, but for their scales.
TEST(PairExchange, CarriesTheAuxiliaryMatrixToTheNewGraph) {
  std::array<Graph, 2> graphs{Graph(6), Graph(6)};
  for (const auto& [i, j] : {std::pair(0, 2), {1, 2}, {0, 3}, {3, 4}, {1, 4}, {1, 5}, {3, 5}}) {
    for (Graph& graph : graphs) graph.set_edge(i, j, true);
  }
  graphs[1].set_edge(0, 1, true);
  const Matrix inverse_scale = Vector::LinSpaced(6, 0.5, 3).asDiagonal();
  Rng rng(63);
  Patch patch(6);
  test::expect_zero_means(20'000, [&](int /*draw*/) {
    std::vector<double> errors;
    for (const int to : {0, 1}) {
      Precision carried(3, inverse_scale);
      for (int k = 0; k < 8; ++k) gibbs_sweep(carried, graphs[1 - to], patch, rng);
      DeferredPrecision deferred;
      deferred.begin(carried, false);
      PairExchange exchange(deferred);
      exchange.begin(0);
      exchange.propose(graphs[to], 1, to == 1, rng);
      exchange.accept(rng);
      exchange.end(graphs[to], rng);
      deferred.end();
      const Matrix before = carried.matrix();
      for (int k = 0; k < 4; ++k) gibbs_columns(carried, graphs[to], 0, 2, patch, rng);
      for (const int node : {0, 2, 4, 5}) {
        const auto share = [&](const Matrix& w) {
          return w(1, node) * w(1, node) / (w(1, 1) * w(node, node));
        };
        if (node > 0 || to == 1) errors.push_back(share(before) - share(carried.matrix()));
      }
    }
    return errors;
  });
}

}  // namespace
}  // namespace blockggm
