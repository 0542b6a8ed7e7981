#pragma once

#include <cstdint>
#include <vector>

#include "core/base/archive.hpp"
#include "core/sampler/burn_in.hpp"

namespace blockggm {

/// Chooses BDRJ's σ_g in burn-in. The acceptance rate has a maximum in σ_g rather than a level to
/// aim for, so values on a grid take turns, and the one with the best acceptance is kept. The
/// warm-up is not counted, as acceptance is high there for any value.
class ScaleTuner {
 public:
  explicit ScaleTuner(BurnIn burn_in);

  double scale(std::int64_t iteration) const;
  void observe(std::int64_t iteration, double acceptance);

  void transfer(Archive& archive) { archive("acceptance", acceptance_); }

 private:
  BurnIn burn_in_;
  std::vector<double> acceptance_;
};

}  // namespace blockggm
