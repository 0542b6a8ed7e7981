#include "core/sampler/collapsed/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {

void FrameMove::transfer(Archive& archive) {
  archive("block", block)("rival", rival)("rate", rate);
  archive("chance_if_absent", chance_if_absent)("chance_if_present", chance_if_present);
}

Schedule::Schedule(int blocks, const std::vector<int>& free_blocks)
    : free_blocks_(&free_blocks), path_rates_(blocks) {
  for (Matrix& seen : seen_) seen.setZero(4, blocks);
  for (const int block : free_blocks) path_rates_[block] = 1;
}

void Schedule::draw(Rng& rng, std::vector<int>& path_blocks,
                    std::vector<FrameMove>& frame_moves) const {
  // Systematic sampling gives each move its rate, rounded up or down.
  double position = rng.uniform();
  path_blocks.clear();
  for (const int block : *free_blocks_) {
    for (position += path_rates_[block]; position >= 1; --position) path_blocks.push_back(block);
  }
  frame_moves.clear();
  for (const FrameMove& move : frame_moves_) {
    for (position += move.rate; position >= 1; --position) frame_moves.push_back(move);
  }
  rng.shuffle(path_blocks);
  rng.shuffle(frame_moves);
}

void Schedule::observe(MoveKind kind, const FlipAttempt& attempt) {
  const int row = attempt.was_present ? 2 : 0;
  seen_[kind](row, attempt.block) += 1;
  seen_[kind](row + 1, attempt.block) += attempt.acceptance;
}

double Schedule::mobility(MoveKind kind, int block) const {
  const auto seen = seen_[kind].col(block);
  return std::max(0.0, seen[1]) / (seen[0] + 1) + std::max(0.0, seen[3]) / (seen[2] + 1);
}

double Schedule::variance(int block) const {
  const Eigen::Vector4d seen = seen_[kPathMove].col(block) + seen_[kShiftMove].col(block);
  // A state that was hardly seen counts as one that is left at once.
  const double add = (std::max(0.0, seen[1]) + (seen[0] < 1 ? 1 : 0)) / (seen[0] + 1);
  const double remove = (std::max(0.0, seen[3]) + (seen[2] < 1 ? 1 : 0)) / (seen[2] + 1);
  return add + remove > 0 ? add * remove / ((add + remove) * (add + remove)) : 0;
}

double Schedule::shift_share(int block) const {
  if (0 != 0) return 1;
  if (seen_[kShiftMove].col(block).sum() < 4) return 0.7;
  const double odds =
      std::pow((mobility(kShiftMove, block) + 1e-9) / (mobility(kPathMove, block) + 1e-9) / 1.5, 4);
  return std::clamp(odds / (1 + odds), 0.1, 1.0);
}

void Schedule::adapt(const Forecast& forecast) {
  const double kFocus = 0.5;
  const double kMostExtra = 4;
  std::vector<double> extra(path_rates_.size());
  for (const auto& candidate : forecast.candidates) extra[candidate.block] = candidate.variance;
  double total = 0;
  for (const int block : *free_blocks_) {
    const double uncertainty = std::max(variance(block), extra[block]);
    const double speed = std::max(mobility(kPathMove, block), mobility(kShiftMove, block));
    const double slowness = uncertainty > 0.01 ? 1 / std::clamp(speed, 0.03, 1.0) : 1;
    total += extra[block] =
        kMostExtra * std::min(1.0, std::pow(uncertainty, 0.6) * std::pow(slowness, 0.7));
  }
  frame_moves_.clear();
  for (const Rivalry& pair : forecast.rivalries) {
    frame_moves_.push_back({pair.block, pair.rival, 4 * std::pow(pair.variance, 0.5)});
    total += frame_moves_.back().rate;
  }

  const double blocks = count(*free_blocks_);
  const double shrinkage = std::min(1.0, kFocus * blocks / (total + 1e-300));
  for (FrameMove& swap : frame_moves_) swap.rate *= shrinkage;
  for (const int block : *free_blocks_) {
    path_rates_[block] = 1 + shrinkage * (extra[block] - total / blocks);
  }
  for (const auto& candidate : forecast.candidates) {
    const double rate = shrinkage * extra[candidate.block] * shift_share(candidate.block) + 0.005;
    path_rates_[candidate.block] -= rate;
    FrameMove& move = frame_moves_.emplace_back();
    move.block = candidate.block;
    move.rate = std::max(
        rate,
        std::min(1.0, 0.3 * rate / (std::max(candidate.variance, variance(move.block)) + 1e-300)));
    (candidate.is_likely ? move.chance_if_present : move.chance_if_absent) = rate / move.rate;
  }
  for (Matrix& seen : seen_) seen *= 0.3;
}

void Schedule::transfer(Archive& archive) {
  archive("path_rates", path_rates_)("frame_moves", frame_moves_);
  archive("path_seen", seen_[kPathMove])("shift_seen", seen_[kShiftMove]);
}

}  // namespace blockggm
