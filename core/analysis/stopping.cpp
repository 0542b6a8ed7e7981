#include "core/analysis/stopping.hpp"

#include <cmath>

#include "core/base/parallel.hpp"
#include "core/chain/chain.hpp"
#include "core/posterior/faults.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {

std::optional<double> further_length(const Problem& problem, std::span<const ChainOutput> chains,
                                     std::optional<double> target_mcse) {
  if (started_chains(chains).empty()) return std::nullopt;
  if (target_mcse) {
    const double error = largest_block_error(chains);
    if (error <= *target_mcse) return std::nullopt;
    return std::pow(error / *target_mcse, 2);
  }
  const Faults faults = find_faults(summarise_posterior(problem, chains));
  if (!faults.may_pass_with_time()) return std::nullopt;
  // The verdict's advice aims well within its limits, and a run stops as soon as it is inside them.
  constexpr double kShareOfAdvice = 0.6;
  return faults.kind == Faults::Kind::kStuck ? HUGE_VAL : kShareOfAdvice * faults.lengthening;
}

std::vector<ChainOutput> run_chains(const Problem& problem, const ChainSettings& settings,
                                    const Rng& streams, int chains, LengthRange lengths,
                                    int threads) {
  std::vector<ChainOutput> outputs(chains);
  std::vector<std::optional<Chain>> running(chains);
  for (std::int64_t length = 0;;) {
    length = rung_at_least(length + 1, lengths.first, lengths.cap);
    parallel_for(chains, threads, [&](int index, int /*thread*/) {
      std::optional<Chain>& kept = running[index];
      Chain& chain = kept ? *kept : kept.emplace(problem, settings, streams, index);
      while (chain.steps() - settings.burn_in < length) chain.step(chains == 1 ? threads : 1);
      outputs[index] = chain.output();
      if (length == lengths.cap) kept.reset();
    });
    if (length == lengths.cap || !further_length(problem, outputs)) return outputs;
  }
}

}  // namespace blockggm
