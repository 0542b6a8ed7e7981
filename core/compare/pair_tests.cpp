#include "core/compare/pair_tests.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

struct FisherScore {
  double value = NAN;
  double variance = NAN;
};

/// Of the last two of `variables`, given the others. NaN if those leave nothing to estimate it by.
FisherScore fisher_score(const DataCorrelation& data, const std::vector<int>& variables) {
  constexpr double kLeastDegrees = 3;
  constexpr double kLeastPivot = 1e-6;
  const int last = count(variables) - 1;
  const double degrees = data.degrees - count(variables);
  if (degrees < kLeastDegrees) return {};
  try {
    const Matrix factor = cholesky(data.values(variables, variables));
    if (factor.diagonal().minCoeff() < kLeastPivot) return {};
    return {std::asinh(factor(last, last - 1) / factor(last, last)), 1 / degrees};
  } catch (const NumericalError&) {
    return {};
  }
}

/// The neighbours of i and j, and then those two.
std::vector<int> pair_with_neighbours(const Graph& graph, int i, int j) {
  std::vector<int> variables;
  std::ranges::set_union(graph.neighbours(i), graph.neighbours(j), std::back_inserter(variables));
  std::erase_if(variables, [&](int k) { return k == i || k == j; });
  variables.insert(variables.end(), {i, j});
  return variables;
}

}  // namespace

PairTests test_pairs(const DataCorrelation& first, const DataCorrelation& second,
                     const Graph& graph, const std::function<void()>& tick) {
  constexpr int kFewestForInflation = 100;
  const int p = graph.nodes();
  Matrix statistics = Matrix::Constant(p, p, NAN);
  std::vector<double> tested;
  for (int j = 0; j < p; ++j) {
    if (tick) tick();
    for (int i = 0; i < j; ++i) {
      const std::vector<int> variables = pair_with_neighbours(graph, i, j);
      const FisherScore one = fisher_score(first, variables);
      const FisherScore other = fisher_score(second, variables);
      const double z = std::abs(other.value - one.value) / std::sqrt(one.variance + other.variance);
      statistics(i, j) = statistics(j, i) = z;
      if (!std::isnan(z)) tested.push_back(z);
    }
  }
  const double inflation = count(tested) < kFewestForInflation
                               ? 1
                               : std::max(1.0, quantile(tested, 0.5) / normal_quantile(0.75));
  const auto tails = [=](double z) { return std::erfc(z / inflation / std::numbers::sqrt2); };
  return {statistics.unaryExpr(tails), inflation};
}

std::vector<double> q_values(std::span<const double> p_values) {
  std::vector<int> order;
  for (int k = 0; k < count(p_values); ++k) {
    if (!std::isnan(p_values[k])) order.push_back(k);
  }
  std::ranges::sort(order, {}, [&](int k) { return p_values[k]; });
  std::vector<double> rates(p_values.size(), NAN);
  double least = 1;
  for (int rank = count(order); rank > 0; --rank) {
    const int k = order[rank - 1];
    rates[k] = least = std::min(least, p_values[k] * count(order) / rank);
  }
  return rates;
}

double simes_p_value(std::span<const double> p_values) {
  double least = NAN;
  for (const double rate : q_values(p_values)) least = std::fmin(least, rate);
  return least;
}

}  // namespace blockggm
