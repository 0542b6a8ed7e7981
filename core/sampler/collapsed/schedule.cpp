#include "core/sampler/collapsed/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {

Schedule::Schedule(int blocks, const std::vector<int>& free_blocks) : free_blocks_(&free_blocks) {
  for (auto& rates : rates_) rates.resize(blocks);
  for (Matrix& seen : seen_) seen.setZero(4, blocks);
  for (const int block : free_blocks) rates_[kPathMove][block] = 1;
}

void Schedule::draw(Rng& rng, std::array<std::vector<int>, kMoveKinds>& proposals) const {
  // Systematic sampling gives each move its rate, rounded up or down.
  double position = rng.uniform();
  for (const MoveKind kind : {kPathMove, kShiftMove}) {
    proposals[kind].clear();
    for (const int block : *free_blocks_) {
      for (position += rates_[kind][block]; position >= 1; --position)
        proposals[kind].push_back(block);
    }
    rng.shuffle(proposals[kind]);
  }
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

double Schedule::uncertainty(int block) const {
  const Eigen::Vector4d seen = seen_[kPathMove].col(block) + seen_[kShiftMove].col(block);
  // A state that was never seen counts as one that is left at once.
  const double add = (std::max(0.0, seen[1]) + (seen[0] < 1 ? 1 : 0)) / (seen[0] + 1);
  const double remove = (std::max(0.0, seen[3]) + (seen[2] < 1 ? 1 : 0)) / (seen[2] + 1);
  return add + remove > 0 ? add * remove / ((add + remove) * (add + remove)) : 0;
}

void Schedule::adapt(const std::vector<double>& foreseen) {
  const double kFocus = 0.5;
  const double kMostExtra = 4;
  const double kShiftCost = 1.5;
  std::vector<double> needs(foreseen.size());
  std::vector<double> shift_shares(foreseen.size());
  double total = 0;
  for (const int block : *free_blocks_) {
    const double variance = std::max(uncertainty(block), foreseen[block]);
    const double path = mobility(kPathMove, block);
    const double shift = foreseen[block] < 0 ? 0 : mobility(kShiftMove, block);
    if (foreseen[block] >= 0) {
      const double odds = std::pow((shift + 1e-9) / (path + 1e-9) / kShiftCost, 4);
      const bool untried = seen_[kShiftMove].col(block).sum() < 4;
      shift_shares[block] = untried ? 0.7 : std::clamp(odds / (1 + odds), 0.1, 1.0);
      if (0 != 0) shift_shares[block] = 1;
    }
    const double slowness = variance > 0.01 ? 1 / std::clamp(std::max(path, shift), 0.03, 1.0) : 1;
    total += needs[block] = std::pow(variance, 0.6) * std::pow(slowness, 0.7);
  }

  const double blocks = count(*free_blocks_);
  double spent = 0;
  for (const int block : *free_blocks_) {
    const double extra = std::min(
        {kMostExtra, kMostExtra * needs[block], kFocus * blocks * needs[block] / (total + 1e-300)});
    rates_[kShiftMove][block] = extra * shift_shares[block];
    rates_[kPathMove][block] = extra - rates_[kShiftMove][block];
    spent += extra;
  }
  for (const int block : *free_blocks_) rates_[kPathMove][block] += 1 - spent / blocks;
  for (Matrix& seen : seen_) seen *= 0.3;
}

void Schedule::transfer(Archive& archive) {
  archive("path_rates", rates_[kPathMove])("shift_rates", rates_[kShiftMove]);
  archive("path_seen", seen_[kPathMove])("shift_seen", seen_[kShiftMove]);
}

}  // namespace blockggm
