#include "core/chain/lengths.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

// The cap on a chain's work: a few minutes of one core.
constexpr double kMostWork = 4e11;

/// A rough measure of an iteration's work, in which a unit is under a nanosecond.
double iteration_work(const Problem& problem) {
  const Partition& partition = problem.partition;
  const double p = partition.variables();
  double work = p * p * (p + 300) + update_work(problem);
  for (const Problem& network : problem.networks) work += iteration_work(network);
  if (partition.is_directed()) return work;
  if (partition.has_only_singletons()) {
    return work + (p <= kLargestFrame ? 5 * std::pow(std::min(p, 32.0), 4) : 0);
  }
  for (int block = 0; block < count(partition.blocks()); ++block) {
    work += 1000 + 1000 * std::pow(partition.edges_in(block), 1.5);
  }
  return work;
}

/// `value` to two significant digits, rounded down.
std::int64_t round_length_down(double value) {
  std::int64_t power = 1;
  while (value >= 100.0 * static_cast<double>(power)) power *= 10;
  return static_cast<std::int64_t>(value) / power * power;
}

}  // namespace

std::int64_t usual_length(const Partition& partition) {
  const std::int64_t blocks = std::max(1, count(partition.blocks()));
  return 100 * std::clamp<std::int64_t>(3000 / blocks, partition.variables() <= 100 ? 10 : 3, 100);
}

DefaultLengths default_lengths(const Problem& problem, SamplerKind kind) {
  // In the result file K is dense, and a chain's draws of it get this many bytes.
  constexpr std::int64_t kDrawBudget = 16'000'000;
  const std::int64_t p = problem.partition.variables();
  const int max_draws = static_cast<int>(
      std::clamp<std::int64_t>(kDrawBudget / (8 * p * p), p <= 1000 ? 16 : 2, 1000));
  if (kind == SamplerKind::kBdrj) return {100'000, 100'000, 400'000, 400'000, max_draws};
  if (kind == SamplerKind::kBirthDeath) return {20'000, 20'000, 80'000, 80'000, max_draws};

  const std::int64_t fixed = usual_length(problem.partition);
  const std::int64_t cap = std::clamp<std::int64_t>(
      round_length_down(kMostWork / iteration_work(problem)), fixed, 1'000'000);
  const std::int64_t least_burn_in =
      problem.partition.has_only_singletons() ? std::clamp<std::int64_t>(cap / 10, 100, 200) : 100;
  return {std::max(fixed / 5, least_burn_in), std::max<std::int64_t>(fixed / 4, 200), cap, fixed,
          max_draws};
}

}  // namespace blockggm
