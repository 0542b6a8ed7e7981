#include "core/chain/inclusion.hpp"

#include <algorithm>
#include <cmath>

// The estimate is Rao-Blackwellised where a sampler reports its attempts. In equilibrium additions
// and removals of a block balance, so the sum over attempts of ±(acceptance probability) has mean
// zero. Adding it, divided by the block's rate of relaxation, to the share of attempts that found
// the block present cancels the noise of the accept-or-reject coin. Pooled over chains the result
// is nearly a/(a + r), where a and r are the mean acceptance of additions and of removals.

namespace blockggm {
namespace {

using Batch = InclusionTally::Batch;
using ChainBatches = std::vector<const std::vector<Batch>*>;

constexpr double kFewestAttempts = 20;
// Added to each rate's attempts as sure successes, so that the correction fades where a state was
// seen too seldom to measure how soon it is left.
constexpr double kImaginedFlips = 2;

void add_to(std::vector<double>& sums, const std::vector<double>& values) {
  if (sums.size() < values.size()) sums.resize(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) sums[k] += values[k];
}

/// A total and the amount that it is taken over.
struct Share {
  double part = 0;
  double whole = 0;

  void operator+=(const Share& other) {
    part += other.part;
    whole += other.whole;
  }
  double ratio() const { return std::clamp(part / whole, 0.0, 1.0); }
};

/// The factor of the correction for `block`, or nothing if plain frequencies must do.
std::optional<double> correction_factor(const ChainBatches& chains, int block) {
  Eigen::Vector4d sums = Eigen::Vector4d::Zero();
  for (const auto* batches : chains) {
    const double before = sums[0] + sums[2];
    for (const Batch& batch : *batches) {
      if (!batch.attempts.empty()) sums += Eigen::Vector4d(&batch.attempts[4 * block]);
    }
    if (sums[0] + sums[2] - before < kFewestAttempts) return std::nullopt;
  }
  const auto rate = [](double attempts, double acceptance) {
    return (std::max(0.0, acceptance) + kImaginedFlips) / (attempts + kImaginedFlips);
  };
  return 1 / (rate(sums[0], sums[1]) + rate(sums[2], sums[3]));
}

Share share_of(const Batch& batch, int block, std::optional<double> factor) {
  if (!factor) return {batch.present[block], batch.weight};
  if (batch.attempts.empty()) return {};
  const double* sums = &batch.attempts[4 * block];
  return {sums[2] + *factor * (sums[1] - sums[3]), sums[0] + sums[2]};
}

/// The standard error of Σ part / Σ whole, taking the shares as independent.
double ratio_error(const std::vector<Share>& shares, const Share& total) {
  if (shares.size() < 2) return 0;
  double squares = 0;
  for (const Share& share : shares) {
    squares += std::pow(share.part - share.whole * total.part / total.whole, 2);
  }
  return std::sqrt(squares * count(shares) / (count(shares) - 1)) / total.whole;
}

double split_rhat(const ChainBatches& chains, int block) {
  double halves = 0;
  double sum = 0;
  double squares = 0;
  for (const auto* batches : chains) {
    std::array<Share, 2> shares;
    for (int k = 0; k < count(*batches); ++k) {
      shares[2 * k < count(*batches) ? 0 : 1] += share_of((*batches)[k], block, std::nullopt);
    }
    for (const Share& half : shares) {
      if (half.whole == 0) continue;
      ++halves;
      sum += half.ratio();
      squares += half.ratio() * half.ratio();
    }
  }
  const double within = (sum - squares) / halves;
  const double between = halves > 1 ? (squares - sum * sum / halves) / (halves - 1) : 0;
  if (between < 1e-12) return 1;
  return within < 1e-12 ? HUGE_VAL : std::sqrt(1 + between / within);
}

}  // namespace

void InclusionTally::add(std::span<const std::uint8_t> indicators, double weight,
                         std::span<const FlipAttempt> attempts, const EdgeAttempts& edges) {
  if (iterations_++ % batch_length_ == 0) {
    if (count(batches_) >= most_batches(blocks_) && count(batches_) % 2 == 0) {
      for (int k = 0; k < count(batches_) / 2; ++k) {
        Batch merged = std::move(batches_[2 * k]);
        merged.weight += batches_[2 * k + 1].weight;
        add_to(merged.present, batches_[2 * k + 1].present);
        add_to(merged.attempts, batches_[2 * k + 1].attempts);
        batches_[k] = std::move(merged);
      }
      batches_.resize(batches_.size() / 2);
      batch_length_ *= 2;
    }
    batches_.push_back({0, std::vector<double>(blocks_), {}});
  }

  Batch& batch = batches_.back();
  batch.weight += weight;
  double* present = batch.present.data();
#pragma omp simd
  for (int block = 0; block < blocks_; ++block) present[block] += weight * indicators[block];
  if (!attempts.empty() || edges.drift.size() > 0) batch.attempts.resize(4 * batch.present.size());
  const auto count_attempt = [&](const FlipAttempt& attempt) {
    double* sums = &batch.attempts[4 * attempt.block + (attempt.was_present ? 2 : 0)];
    sums[0] += 1;
    sums[1] += attempt.acceptance;
  };
  std::ranges::for_each(attempts, count_attempt);
  edges.for_each(count_attempt);
}

InclusionEstimate InclusionTally::estimate(std::span<const InclusionTally* const> chains) {
  ChainBatches started;
  int blocks = 0;
  for (const InclusionTally* chain : chains) {
    blocks = std::max(blocks, chain->blocks_);
    if (chain->iterations_ > 0) started.push_back(&chain->batches_);
  }
  const std::vector<double> unknown(blocks, std::nan(""));
  InclusionEstimate estimate{unknown, unknown, unknown, unknown};
  if (started.empty()) return estimate;

  std::vector<Share> by_batch;
  std::vector<Share> by_chain;
  for (int block = 0; block < blocks; ++block) {
    const auto factor = correction_factor(started, block);
    by_batch.clear();
    by_chain.clear();
    Share total;
    double lowest = 1;
    double highest = 0;
    for (const auto* batches : started) {
      Share& chain = by_chain.emplace_back();
      for (const Batch& batch : *batches)
        chain += by_batch.emplace_back(share_of(batch, block, factor));
      total += chain;
      lowest = std::min(lowest, chain.ratio());
      highest = std::max(highest, chain.ratio());
    }
    // Below the run's resolution the correction rests on a few tails, and would rank blocks that
    // nothing else tells apart.
    const double nearest = std::round(total.ratio());
    const bool is_resolved = !factor || std::abs(total.ratio() - nearest) * total.whole >= 0.5;
    estimate.probability[block] = is_resolved ? total.ratio() : nearest;
    estimate.error[block] = std::max(ratio_error(by_batch, total), ratio_error(by_chain, total));
    estimate.rhat[block] = split_rhat(started, block);
    estimate.spread[block] = highest - lowest;
  }
  return estimate;
}

void InclusionTally::transfer(Archive& archive) {
  archive("blocks", blocks_)("iterations", iterations_)("batch_length", batch_length_);
  archive("batches", batches_);
}

}  // namespace blockggm
