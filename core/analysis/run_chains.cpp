#include "core/analysis/run_chains.hpp"

#include <atomic>

#include "core/base/parallel.hpp"
#include "core/chain/chain.hpp"

namespace blockggm {

std::vector<ChainOutput> run_chains(const Problem& problem, const Sampling& sampling,
                                    const Rng& streams, int threads, const Observer& observer) {
  const StoppingRule& rule = sampling.rule;
  const std::int64_t burn_in = sampling.settings.burn_in;
  std::vector<ChainOutput> outputs(sampling.chains);
  std::vector<std::optional<Chain>> running(sampling.chains);
  std::atomic<std::int64_t> steps = 0;
  const auto in_all = [&](std::int64_t iterations) {
    const double total = static_cast<double>(burn_in + iterations) * sampling.chains;
    return static_cast<std::int64_t>(std::min(total, 1e18));
  };
  for (std::int64_t length = 0;;) {
    const StoppingRule::Round round =
        rule.next_round(length, length, [&] { return rule.further_length(problem, outputs); });
    if (round.goal == length) return outputs;
    length = round.goal;
    const auto advance = [&](int index, int own_threads, const std::atomic<bool>& is_stopped) {
      std::optional<Chain>& kept = running[index];
      Chain& chain = kept ? *kept : kept.emplace(problem, sampling.settings, streams, index);
      for (; chain.steps() < burn_in + length && !is_stopped; ++steps) chain.step(own_threads);
      outputs[index] = chain.output();
      if (length == rule.longest()) kept.reset();
    };
    const auto watch = [&] {
      const std::int64_t likely = std::max(length, round.likely_end);
      if (!observer({steps, in_all(likely), in_all(rule.longest())})) throw RunInterrupted();
    };
    share_threads(sampling.chains, threads, advance, observer ? watch : std::function<void()>());
  }
}

}  // namespace blockggm
