#pragma once

#include <map>
#include <utility>

#include "core/base/archive.hpp"
#include "core/base/random.hpp"

namespace blockggm {

/// How full a linked block is. Its edges are present with a probability drawn from Beta(α, β),
/// given that at least one is. So a given set of k > 0 of its m edges has the probability
///
///     B(α + k, β + m − k) / (B(α, β) − B(α, β + m))
struct BlockDensity {
  double alpha = 1;
  double beta = 1;

  /// The log of that probability.
  double log_probability(int present, int possible) const;
  /// log[Γ(α + β + m) · (B(α, β) − B(α, β + m))], the part of it that is free of k.
  double log_normaliser(int possible) const;
  /// log_probability(`others` + 1) − log_probability(`others`), for `others` > 0.
  double log_odds(int others, int possible) const;

  void transfer(Archive& archive) { archive("alpha", alpha)("beta", beta); }
};

/// Throws Refusal unless both shapes lie between 10⁻⁶ and 10⁶.
void validate(const BlockDensity& density);

/// How many linked blocks have each (possible, present) number of edges.
using DensityEvidence = std::map<std::pair<int, int>, int>;

/// One Gibbs pass, by slice sampling, over α/(α + β) ~ Uniform(0, 1) and
/// log(α + β) ~ Normal(1.5, 2²).
BlockDensity redraw_density(const BlockDensity& density, const DensityEvidence& evidence, Rng& rng);

}  // namespace blockggm
