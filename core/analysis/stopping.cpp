#include "core/analysis/stopping.hpp"

#include <cmath>

#include "core/posterior/faults.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {

std::int64_t StoppingRule::round_at_least(std::int64_t iterations) const {
  std::int64_t end = first;
  while (end < std::min(iterations, longest())) end += (end + 1) / 2;
  return std::min(end, longest());
}

std::optional<double> StoppingRule::further_length(const Problem& problem,
                                                   std::span<const ChainOutput> chains) const {
  if (started_chains(chains).empty()) return std::nullopt;
  if (target_mcse) {
    const double error = largest_block_error(chains);
    if (error <= *target_mcse) return std::nullopt;
    return std::pow(error / *target_mcse, 2);
  }
  Faults faults = find_faults(summarise_posterior(problem, chains));
  for (int k = 0; k < count(problem.networks); ++k) {
    Faults own = find_faults(summarise_posterior(problem.networks[k], network_outputs(chains, k)));
    if (own.is_worse_than(faults)) faults = std::move(own);
  }
  if (!faults.may_pass_with_time()) return std::nullopt;
  // The verdict's advice aims well within its limits, and a run stops as soon as it is inside them.
  constexpr double kShareOfAdvice = 0.6;
  return faults.kind == Faults::Kind::kStuck ? HUGE_VAL : kShareOfAdvice * faults.lengthening;
}

StoppingRule::Round StoppingRule::next_round(
    std::int64_t least, std::int64_t most,
    const std::function<std::optional<double>()>& judge) const {
  const std::int64_t goal = round_at_least(most);
  const std::int64_t next = round_at_least(goal + 1);
  if (least < goal || next == goal) return {goal};
  const auto times_longer = judge();
  if (!times_longer) return {goal};
  const double likely =
      std::min(*times_longer * static_cast<double>(goal), static_cast<double>(cap));
  return {next, std::max(next, static_cast<std::int64_t>(likely))};
}

}  // namespace blockggm
