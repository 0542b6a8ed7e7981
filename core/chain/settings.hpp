#pragma once

#include <cstdint>

#include "core/chain/lengths.hpp"
#include "core/model/problem.hpp"
#include "core/sampler/settings.hpp"

namespace blockggm {

/// All that decides a chain's numbers, besides its problem and stream. The run's length is not
/// among them, so a chain that is extended equals one that was long from the start.
struct ChainSettings {
  SamplerSettings sampler;
  std::int64_t burn_in = 0;
  /// Draws are stored every `thin` iterations. Whenever there would be more than `max_draws`, every
  /// other one is dropped and the interval doubles. With `max_draws` = 0 only traces are stored.
  std::int64_t thin = 1;
  int max_draws = 0;
  bool tallies_centralities = true;  ///< And the other tallies(). A study has no use for them.

  void transfer(Archive& archive) {
    archive("sampler", sampler)("burn_in", burn_in)("thin", thin)("max_draws", max_draws);
    auto tallies = tallies_centralities ? std::nullopt : std::optional(false);
    archive.if_set("tallies_centralities", tallies);
    if (archive.loading()) tallies_centralities = tallies.value_or(true);
  }
};

inline constexpr int kDefaultChains = 4;

/// Throws Refusal unless the sampler suits the problem.
void validate(const ChainSettings& settings, const Problem& problem);

/// An upper estimate of the bytes in one ChainOutput.
std::int64_t output_memory(const Problem& problem, const ChainSettings& settings);

/// An upper estimate of the bytes that one running chain holds, with one saved copy of its state.
std::int64_t chain_memory(const Problem& problem, const ChainSettings& settings);

}  // namespace blockggm
