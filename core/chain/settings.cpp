#include "core/chain/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/chain/group_tally.hpp"
#include "core/tally/tally.hpp"

namespace blockggm {
namespace {

constexpr int kLargestFullStart = 400;

/// The most that a stored draw is taken to hold: its entries of K and the blocks' numbers.
std::int64_t draw_bytes(const Problem& problem) {
  const std::int64_t p = problem.partition.variables();
  return 256 + 12 * p * std::min<std::int64_t>(p + 1, 100) / 2;
}

std::int64_t record_bytes(const Record& record) {
  std::int64_t bytes = 0;
  for (const auto& [name, field] : record) {
    bytes += std::visit([](const auto& values) { return 8 * std::ssize(values); }, field);
  }
  return bytes;
}

}  // namespace

void validate(const ChainSettings& settings, const Problem& problem) {
  const SamplerSettings& sampler = settings.sampler;
  const Partition& partition = problem.partition;
  if (sampler.kind == SamplerKind::kBirthDeath && partition.groups() < partition.variables()) {
    throw Refusal("wrong-sampler",
                  "the birth-death sampler changes one edge at a time, so it cannot use groups",
                  "leave them "
                  "out, or use `sampler=collapsed` or `sampler=bdrj`");
  }
  if (sampler.kind == SamplerKind::kBirthDeath && problem.sparse) {
    throw Refusal("wrong-sampler", "sparse blocks need the collapsed or the bdrj sampler");
  }
  if (sampler.kind == SamplerKind::kBirthDeath && !problem.networks.empty()) {
    throw Refusal("wrong-sampler", "several networks need the collapsed or the bdrj sampler");
  }
  if (sampler.kind == SamplerKind::kCollapsed && sampler.gwishart == DrawMethod::kDirect) {
    throw Refusal("wrong-sampler",
                  "direct G-Wishart draws are for the bdrj and birth-death samplers only");
  }
  if (sampler.start == Start::kFull && partition.variables() > kLargestFullStart) {
    throw Refusal("bad-setting",
                  fmt::format("a start from the full graph is too slow beyond {} variables",
                              kLargestFullStart));
  }
}

std::int64_t output_memory(const Problem& problem, const ChainSettings& settings) {
  constexpr std::int64_t kTraceBytes = 200'000;
  const std::int64_t p = problem.partition.variables();
  const int blocks = count(problem.partition.blocks());
  constexpr std::int64_t kSeriesBytes = 560;
  std::int64_t others = 0;
  for (const Tally& tally : tallies()) {
    if (tally.is_kept(problem.groups(), problem.learns_groups()))
      others += kSeriesBytes * tally.series(problem.groups());
  }
  for (const Problem& network : problem.networks) others += output_memory(network, settings);
  const std::int64_t of_groups =
      problem.learns_groups() ? GroupTally::most_bytes(static_cast<int>(p)) : 0;
  return kTraceBytes + 16 * p * p + others + of_groups +
         std::int64_t{40} * blocks * InclusionTally::most_batches(blocks) +
         settings.max_draws * draw_bytes(problem);
}

std::int64_t chain_memory(const Problem& problem, const ChainSettings& settings) {
  const std::int64_t p = problem.partition.variables();
  const std::int64_t matrices = 32 * 8 * p * p;
  const std::int64_t moves = 160 * std::ssize(problem.partition.blocks());
  const bool may_have_frame =
      settings.sampler.kind == SamplerKind::kCollapsed && p <= kLargestFrame;
  const std::int64_t hessians = may_have_frame ? 10 * p * p * p * p : 0;
  std::int64_t others = 0;
  for (const Problem& network : problem.networks) others += chain_memory(network, settings);
  return 1'000'000 + others + matrices + moves + hessians + 4 * record_bytes(save(problem)) +
         2 * output_memory(problem, settings);
}

}  // namespace blockggm
