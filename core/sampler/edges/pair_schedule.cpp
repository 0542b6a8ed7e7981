#include "core/sampler/edges/pair_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

// These decide only the speed of mixing.
constexpr double kMostTurns = 4;  // That a column gets for its correlations alone.
constexpr double kMostTurnsInBurnIn = 8;
constexpr double kSteepestRate = 5;    // Times the eighth power of the correlation.
constexpr double kWindowMemory = 0.5;  // The weight left to earlier windows of burn-in.

/// 1 where `scan` is nothing beside `needed`, and 0 where it is as much.
double shortfall(double scan, double needed) {
  return scan < needed ? 1 - scan / needed : 0;
}

/// From an edge's share of the time, and how often a scan and a pair move flip it.
double rate_by_experience(double share, double scan, double pair) {
  const double variance = share * (1 - share);
  return 3 * std::sqrt(pair) * shortfall(scan, pair / 2) +
         4 * variance * shortfall(scan, variance / 2);
}

/// Rates that grow steeply with the correlation, and come to at most `most` in a column.
Matrix rates_by_correlation(const Matrix& inverse_scale, double most) {
  const Vector scales = inverse_scale.diagonal().cwiseInverse();
  Matrix rates = (scales.asDiagonal() * inverse_scale.cwiseAbs2() * scales.asDiagonal());
  rates.diagonal().setZero();
  rates = rates.array().square().square();
  for (auto column : rates.colwise()) {
    column = (column * std::min(kSteepestRate, most / (column.sum() + 1e-9))).cwiseMin(1);
  }
  return rates;
}

}  // namespace

PairSchedule::PairSchedule(const Matrix& inverse_scale)
    : rates_(rates_by_correlation(inverse_scale, kMostTurnsInBurnIn)) {}

void PairSchedule::draw(int node, Rng& rng, std::vector<int>& others) const {
  others.clear();
  double next = rng.uniform();
  double total = 0;
  for (int other = 0; other < rates_.rows(); ++other) {
    for (total += rates_(other, node); total > next; ++next) others.push_back(other);
  }
  rng.shuffle(others);
}

PairSchedule::Seen& PairSchedule::seen() {
  if (seen_) return *seen_;
  const auto zeros = Matrix::Zero(rates_.rows(), rates_.cols());
  return seen_.emplace(Seen{0, zeros, zeros, zeros, zeros});
}

void PairSchedule::observe_pair(int node, int other, double passing) {
  seen().pair_turns(other, node) += 1;
  seen().pair_flips(other, node) += passing;
}

void PairSchedule::observe_scan(int node, const double* passing, const std::uint8_t* is_present) {
  Seen& sums = seen();
  sums.visits += node == 0 ? 1 : 0;
  for (int other = 0; other < rates_.rows(); ++other) {
    sums.scan_flips(other, node) += passing[other];
    sums.presence(other, node) += is_present[other];
  }
}

void PairSchedule::adapt(const Matrix& inverse_scale, bool is_last) {
  Seen& sums = seen();
  if (sums.visits == 0) return;
  rates_ = rates_by_correlation(inverse_scale, is_last ? kMostTurns : kMostTurnsInBurnIn);
  for (int j = 0; j < rates_.cols(); ++j) {
    for (int i = 0; i < j; ++i) {
      const auto both = [&](const Matrix& sum) { return sum(i, j) + sum(j, i); };
      const double scan = both(sums.scan_flips) / (2 * sums.visits);
      const double pair = both(sums.pair_flips) / (both(sums.pair_turns) + 1);
      const double share = both(sums.presence) / (2 * sums.visits);
      // Until the last window, every edge that is often present is tried out.
      const double rate =
          rate_by_experience(share, scan, pair) + (is_last ? 0 : std::min(1.0, 5 * share) / 2);
      rates_(i, j) += rate;
      rates_(j, i) += rate;
    }
  }
  sums.visits *= kWindowMemory;
  for (Matrix* sum : {&sums.presence, &sums.scan_flips, &sums.pair_turns, &sums.pair_flips}) {
    *sum *= kWindowMemory;
  }
  if (is_last) seen_.reset();
}

void PairSchedule::Seen::transfer(Archive& archive) {
  archive("visits", visits)("presence", presence)("scan_flips", scan_flips);
  archive("pair_turns", pair_turns)("pair_flips", pair_flips);
}

// A chain of format 1 has no rates, and keeps those that it was built with.
void PairSchedule::transfer(Archive& archive) {
  std::optional<Matrix> rates = rates_;
  archive.if_set("rates", rates).if_set("seen", seen_);
  if (rates) rates_ = std::move(*rates);
}

}  // namespace blockggm
