#include "core/posterior/diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/base/matrix.hpp"

#include "core/base/special.hpp"

namespace blockggm {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

/// One chain a column. Empty if the draws cannot be diagnosed.
Matrix draws_by_column(const ChainDraws& chains) {
  if (chains.empty() || chains.front().size() < 6) return {};
  Matrix draws(chains.front().size(), chains.size());
  for (int chain = 0; chain < count(chains); ++chain) {
    for (int i = 0; i < draws.rows(); ++i) draws(i, chain) = chains[chain].at(i);
  }
  return draws.allFinite() ? draws : Matrix();
}

std::vector<double> every_draw(const Matrix& draws) {
  return {draws.data(), draws.data() + draws.size()};
}

/// The middle draw of an odd number is dropped.
Matrix split_chains(const Matrix& draws) {
  const Eigen::Index half = draws.rows() / 2;
  Matrix halves(half, 2 * draws.cols());
  halves.leftCols(draws.cols()) = draws.topRows(half);
  halves.rightCols(draws.cols()) = draws.bottomRows(half);
  return halves;
}

/// Φ⁻¹((rank − 3/8) / (size + 1/4)) for each draw.
Matrix normal_scores(Matrix draws) {
  const std::vector<double> ranks = average_ranks(every_draw(draws));
  for (int i = 0; i < count(ranks); ++i) {
    const double level = (ranks[i] - 0.375) / (count(ranks) + 0.25);
    draws(i) = normal_quantile(level);
  }
  return draws;
}

/// The chains about their own means, and the two estimates of variance that R-hat compares.
struct ChainVariances {
  explicit ChainVariances(const Matrix& draws) {
    const auto length = static_cast<double>(draws.rows());
    // Measuring from each chain's first draw leaves a constant chain exactly zero.
    const Matrix shifted = draws.rowwise() - draws.row(0);
    centred = shifted.rowwise() - shifted.colwise().mean();
    const Vector means = draws.colwise().mean();
    const double between = (means.array() - means.mean()).square().sum() / (count(means) - 1);
    within = autocovariance(0) * length / (length - 1);
    pooled = autocovariance(0) + between;
  }

  double autocovariance(Eigen::Index lag) const {
    const Eigen::Index pairs = centred.rows() - lag;
    return centred.topRows(pairs).cwiseProduct(centred.bottomRows(pairs)).sum() / count(centred);
  }
  double autocorrelation(Eigen::Index lag) const {
    return lag == 0 ? 1 : 1 - (within - autocovariance(lag)) / pooled;
  }

  Matrix centred;
  double within = 0;
  double pooled = 0;
};

double plain_rhat(const Matrix& draws) {
  if (draws.minCoeff() == draws.maxCoeff()) return kUndefined;
  const ChainVariances variances(draws);
  return std::sqrt(variances.pooled / variances.within);
}

/// Sums autocorrelations in pairs while they are positive, and never lets a pair exceed the one
/// before: Geyer's initial monotone sequence.
double plain_ess(const Matrix& draws) {
  if (draws.minCoeff() == draws.maxCoeff()) return kUndefined;
  const ChainVariances variances(draws);
  double time = -1;
  double bound = std::numeric_limits<double>::infinity();
  for (Eigen::Index lag = 0;; lag += 2) {
    const double even = variances.autocorrelation(lag);
    const double pair = even + variances.autocorrelation(lag + 1);
    if (pair <= 0 || lag >= draws.rows() - 5) {
      time += pair >= 0 ? even : std::max(even, 0.0);
      if (lag == 0) time = 2;  // Too short to estimate any autocorrelation.
      break;
    }
    bound = std::min(bound, pair);
    time += 2 * bound;
  }
  return count(draws) / std::max(time, 1 / std::log10(count(draws)));
}

}  // namespace

double rank_rhat(const ChainDraws& chains) {
  const Matrix draws = draws_by_column(chains);
  if (draws.size() == 0) return kUndefined;
  const Matrix folded = (draws.array() - quantile(every_draw(draws), 0.5)).abs();
  return std::fmax(plain_rhat(normal_scores(split_chains(draws))),
                   plain_rhat(normal_scores(split_chains(folded))));
}

double bulk_ess(const ChainDraws& chains) {
  const Matrix draws = draws_by_column(chains);
  return draws.size() == 0 ? kUndefined : plain_ess(normal_scores(split_chains(draws)));
}

double tail_ess(const ChainDraws& chains) {
  const Matrix draws = draws_by_column(chains);
  if (draws.size() == 0) return kUndefined;
  const auto ess_at = [&](double level) {
    const Matrix below = (draws.array() <= quantile(every_draw(draws), level)).cast<double>();
    return plain_ess(split_chains(below));
  };
  return std::fmin(ess_at(0.05), ess_at(0.95));
}

double quantile(std::vector<double> values, double level) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return kUndefined;
  const double place = level * (count(values) - 1);
  const auto low = values.begin() + static_cast<int>(place);
  std::nth_element(values.begin(), low, values.end());
  const double fraction = place - std::floor(place);
  if (fraction == 0) return *low;
  const double high = *std::min_element(low + 1, values.end());
  return high == *low ? high : (1 - fraction) * *low + fraction * high;
}

std::vector<double> average_ranks(const std::vector<double>& values) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return values[a] < values[b]; });
  std::vector<double> ranks(values.size());
  for (int first = 0, end = 0; first < count(order); first = end) {
    do {
      ++end;
    } while (end < count(order) && values[order[end]] == values[order[first]]);
    for (int i = first; i < end; ++i) ranks[order[i]] = (first + 1.0 + end) / 2;
  }
  return ranks;
}

}  // namespace blockggm
