#include "core/sampler/collapsed/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

// These decide only the speed of mixing. Rates are in proposals an iteration.
constexpr double kMostExtraRate = 4;
constexpr double kBlocksToRaiseRates = 4000;  // Beyond this, extra rates grow with the iteration.
constexpr double kMostExtraShare = 0.5;
constexpr double kLeastShiftRate = 0.005;
constexpr double kLeastShiftShare = 0.1;
constexpr double kUnjudgedShiftShare = 0.7;
constexpr double kFewestShiftsToJudge = 4;
constexpr double kShiftHandicap = 1.5;  // A shift costs more than a path move, so must flip more.
constexpr double kLeastVarianceToTime = 0.01;  // Rarer blocks flip too seldom to measure mobility.
constexpr double kLeastMobility = 0.03;
constexpr double kReturnVariance = 0.3;  // Below this, a block returns faster than it leaves.
constexpr double kMemory = 0.3;          // The weight left to earlier windows of burn-in.
constexpr double kTiny = 1e-9;

}  // namespace

void Turn::transfer(Archive& archive) {
  archive("block", block)("rival", rival)("rate", rate);
  archive("chance_if_absent", chance_if_absent)("chance_if_present", chance_if_present);
}

void draw_turns(std::span<const Turn> rates, Rng& rng, std::vector<Turn>& turns) {
  turns.clear();
  double position = rng.uniform();
  for (const Turn& turn : rates) {
    for (position += turn.rate; position >= 1; --position) turns.push_back(turn);
  }
  rng.shuffle(turns);
}

MoveSchedule::MoveSchedule(int blocks, std::span<const int> free_blocks)
    : free_blocks_(free_blocks), path_rates_(free_blocks.empty() ? 0 : blocks) {
  for (Matrix& seen : seen_) seen.setZero(4, count(path_rates_));
  for (const int block : free_blocks) path_rates_[block] = 1;
}

void MoveSchedule::draw(Rng& rng, Turns& turns) const {
  std::vector<Turn> paths;
  for (const int block : free_blocks_) paths.push_back({block, -1, path_rates_[block]});
  draw_turns(paths, rng, turns[kPathMove]);
  draw_turns(shift_turns_, rng, turns[kShiftMove]);
}

void MoveSchedule::observe(MoveKind kind, const FlipAttempt& attempt) {
  const int row = attempt.was_present ? 2 : 0;
  seen_[kind](row, attempt.block) += 1;
  seen_[kind](row + 1, attempt.block) += attempt.acceptance;
}

double MoveSchedule::mobility(MoveKind kind, int block) const {
  const auto seen = seen_[kind].col(block);
  return std::max(0.0, seen[1]) / (seen[0] + 1) + std::max(0.0, seen[3]) / (seen[2] + 1);
}

double MoveSchedule::variance(int block) const {
  const Eigen::Vector4d seen = seen_[kPathMove].col(block) + seen_[kShiftMove].col(block);
  // A state that was hardly seen counts as one that is left at once.
  const double add = (std::max(0.0, seen[1]) + (seen[0] < 1 ? 1 : 0)) / (seen[0] + 1);
  const double remove = (std::max(0.0, seen[3]) + (seen[2] < 1 ? 1 : 0)) / (seen[2] + 1);
  return add + remove > 0 ? add * remove / ((add + remove) * (add + remove)) : 0;
}

double MoveSchedule::shift_share(int block) const {
  if (seen_[kShiftMove].col(block).sum() < kFewestShiftsToJudge) return kUnjudgedShiftShare;
  const double advantage = (mobility(kShiftMove, block) + kTiny) /
                           (kShiftHandicap * (mobility(kPathMove, block) + kTiny));
  return std::max(kLeastShiftShare, 1 / (1 + std::pow(advantage, -4)));
}

// Rates in proportion to √(variance · relaxation time) would give the least mean square error. The
// powers here lean further toward uncertain and slow blocks, which decide the largest error.
double MoveSchedule::extra_rate(int block, double foreseen_variance) const {
  const double uncertainty = std::max(variance(block), foreseen_variance);
  const double speed = std::max(mobility(kPathMove, block), mobility(kShiftMove, block));
  const double slowness =
      uncertainty > kLeastVarianceToTime ? 1 / std::clamp(speed, kLeastMobility, 1.0) : 1;
  const double length = std::max(1.0, count(free_blocks_) / kBlocksToRaiseRates);
  return length * kMostExtraRate *
         std::min(1.0, std::pow(uncertainty, 0.6) * std::pow(slowness, 0.7));
}

Turn MoveSchedule::shift_move(const Forecast::Candidate& candidate, double rate) const {
  const double uncertainty = std::max(candidate.variance, variance(candidate.block));
  const double return_rate = std::min(1.0, kReturnVariance * rate / (uncertainty + kTiny));
  Turn move{candidate.block, -1, std::max(rate, return_rate)};
  (candidate.is_likely ? move.chance_if_present : move.chance_if_absent) = rate / move.rate;
  return move;
}

void MoveSchedule::adapt(const Forecast& forecast, bool with_shifts) {
  std::vector<double> extra(path_rates_.size());
  for (const auto& candidate : forecast.candidates) extra[candidate.block] = candidate.variance;
  double total = 0;
  for (const int block : free_blocks_) total += extra[block] = extra_rate(block, extra[block]);
  shift_turns_.clear();
  for (const Rivalry& pair : forecast.rivalries) {
    shift_turns_.push_back({pair.block, pair.rival, kMostExtraRate * std::sqrt(pair.variance)});
    total += shift_turns_.back().rate;
  }

  // What the extra rates leave goes evenly to path moves on all blocks.
  const double blocks = count(free_blocks_);
  const double shrinkage = std::min(1.0, kMostExtraShare * blocks / (total + kTiny));
  for (Turn& swap : shift_turns_) swap.rate *= shrinkage;
  for (const int block : free_blocks_) {
    path_rates_[block] = 1 + shrinkage * (extra[block] - total / blocks);
  }
  for (const auto& candidate : forecast.candidates) {
    if (!with_shifts) break;
    const double rate =
        shrinkage * extra[candidate.block] * shift_share(candidate.block) + kLeastShiftRate;
    path_rates_[candidate.block] -= rate;
    shift_turns_.push_back(shift_move(candidate, rate));
  }
  for (Matrix& seen : seen_) seen *= kMemory;
}

void MoveSchedule::transfer(Archive& archive) {
  archive("path_rates", path_rates_)("shift_turns", shift_turns_);
  archive("path_seen", seen_[kPathMove])("shift_seen", seen_[kShiftMove]);
}

}  // namespace blockggm
