#include "core/sampler/scale_tuner.hpp"

#include <array>

namespace blockggm {
namespace {

// In units of 1/√D_ii, the spread of Φ's free elements under the prior.
constexpr std::array kScaleGrid{1.0 / 32, 1.0 / 16, 0.125, 0.25, 0.5, 1.0, 2.0};
constexpr std::size_t kUntunedScale = 4;

}  // namespace

ScaleTuner::ScaleTuner(BurnIn burn_in) : burn_in_(burn_in), acceptance_(kScaleGrid.size()) {}

double ScaleTuner::scale(std::int64_t iteration) const {
  if (burn_in_.covers(iteration)) return kScaleGrid[iteration % kScaleGrid.size()];
  std::size_t best = kUntunedScale;
  for (std::size_t k = 0; k < kScaleGrid.size(); ++k) {
    if (acceptance_[k] > acceptance_[best]) best = k;
  }
  return kScaleGrid[best];
}

void ScaleTuner::observe(std::int64_t iteration, double acceptance) {
  if (burn_in_.covers(iteration) && !burn_in_.warms_up(iteration)) {
    acceptance_[iteration % kScaleGrid.size()] += acceptance;
  }
}

}  // namespace blockggm
