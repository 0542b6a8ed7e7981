#pragma once

#include <optional>

#include "core/gwishart/draws.hpp"

namespace blockggm {

enum class SamplerKind { kCollapsed, kBdrj, kBirthDeath };
enum class Start { kDispersed, kEmpty, kFull };

/// The most variables for which the collapsed sampler keeps a dense Hessian of all K's entries.
inline constexpr int kLargestFrame = 64;

struct SamplerSettings {
  SamplerKind kind = SamplerKind::kCollapsed;
  Start start = Start::kDispersed;
  /// The source of G-Wishart draws for BDRJ and birth-death, and the direct sampler's tolerance.
  DrawMethod gwishart = DrawMethod::kGibbs;
  double tolerance = 1e-8;
  /// Gibbs passes over the two groups' columns of the auxiliary prior matrix before each use.
  int refresh = 2;
  /// BDRJ's α_G, the probability of proposing an addition.
  double add_probability = 0.5;
  /// BDRJ's σ_g, a standard deviation. Tuned in burn-in unless given.
  std::optional<double> jump_scale;

  void transfer(Archive& archive) {
    archive("kind", kind)("start", start)("gwishart", gwishart)("tolerance", tolerance);
    archive("refresh", refresh)("add_probability", add_probability)("jump_scale", jump_scale);
  }
};

}  // namespace blockggm
