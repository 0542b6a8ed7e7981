#include "core/analysis/stopping.hpp"

#include <fmt/format.h>

#include <algorithm>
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

std::optional<double> StoppingRule::shortfall(std::span<const ChainOutput> chains) const {
  const auto is_at_cap = [this](const ChainOutput& chain) { return chain.iterations >= longest(); };
  if (!target_mcse || std::ranges::none_of(chains, is_at_cap)) return std::nullopt;
  const double error = largest_block_error(chains);
  return error <= *target_mcse ? std::nullopt : std::optional(error);
}

Finding target_missed(const std::string& fits, double error) {
  return warning("target-missed",
                 fmt::format("{} stopped with Monte Carlo errors up to {:.2g}, short of the target",
                             fits, error),
                 "a larger `max-iterations` lets the chains go on");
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
