#include <fmt/format.h>

#include <algorithm>

#include "io/export/tables.hpp"

namespace blockggm {

std::vector<int> ranked_blocks(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const Estimates* correlation = fit.find("block_correlation");
  const Matrix sizes =
      correlation != nullptr ? correlation->mean : posterior.by_group(posterior.block_density());
  std::vector<int> blocks = blocks_by_probability(posterior);
  std::ranges::stable_sort(blocks, std::greater<>(), [&](int block) {
    const auto [i, j] = posterior.partition.blocks()[block];
    return std::pair(posterior.inclusion.probability[block], sizes(i, j));
  });
  return blocks;
}

std::optional<LinkSizes> LinkSizes::of(const StoredFit& fit) {
  const Estimates* correlation = fit.find("block_correlation");
  const Estimates* information = fit.find("block_information");
  const Estimates* exceedance = fit.find("block_exceedance");
  if (fit.posterior.partition.has_only_singletons() || correlation == nullptr ||
      information == nullptr || exceedance == nullptr)
    return std::nullopt;
  return LinkSizes{fit, *correlation, *information, exceedance->mean};
}

std::vector<int> LinkSizes::strongest(bool are_between) const {
  const std::vector<Block>& ends = fit.posterior.partition.blocks();
  std::vector<int> blocks = ranked_blocks(fit);
  std::erase_if(blocks, [&](int block) { return ends[block].is_loop() == are_between; });
  std::ranges::stable_sort(blocks, std::greater<>(), [&](int block) {
    return correlation.mean(ends[block].first, ends[block].second);
  });
  return blocks;
}

std::string LinkSizes::describe() const {
  constexpr double kSure = 0.95;
  int pairs = 0;
  int above = 0;
  int below = 0;
  for (const auto [i, j] : fit.posterior.partition.blocks()) {
    if (i == j) continue;
    ++pairs;
    above += exceedance(i, j) >= kSure ? 1 : 0;
    below += 1 - exceedance(i, j) >= kSure ? 1 : 0;
  }
  return fmt::format(
      "A link's correlation is the largest between weighted sums of its two groups, given all the "
      "other variables. "
      "With a probability of {} or more, it is above {} for {} of {} of groups, and below that for "
      "{}. {} sets that size.",
      kSure, fit.least_link, above, counted(pairs, "pair"), below,
      worded("`least-link`", fit.wording));
}

TextTable LinkSizes::table(const std::vector<int>& blocks) const {
  TextTable table{
      {"link", "correlation (95%)", fmt::format("P(> {})", fit.least_link), "information (95%)"},
      1,
      {}};
  for (const int block : blocks) {
    const Block& ends = fit.posterior.partition.blocks()[block];
    const auto at = [&](const Matrix& values) { return values(ends.first, ends.second); };
    const auto estimate = [&](const Estimates& sizes, int decimals) {
      return fmt::format("{0:.{3}f} ({1:.{3}f}, {2:.{3}f})", at(sizes.mean), at(sizes.lower),
                         at(sizes.upper), decimals);
    };
    table.rows.push_back({fit.posterior.block_name(block), estimate(correlation, 2),
                          fixed_number(at(exceedance), 2), estimate(information, 3)});
  }
  return table;
}

}  // namespace blockggm
