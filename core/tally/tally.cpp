#include "core/tally/tally.hpp"

#include <algorithm>
#include <bit>

#include "core/base/linear_algebra.hpp"

namespace blockggm {

const std::vector<Tally>& tallies() {
  static const SummaryTable kEffects{
      .array = "covariate_effect",
      .listing = "effects",
      .noun = "effect",
      .title = "Covariates",
      .text =
          "The graph is of what remains once these effects are taken out. An effect is the change "
          "in a variable's mean for one unit of the covariate, or for one level against the first. "
          "It is in the data's own units or, under the copula, in standard deviations of the "
          "latent residuals. The 95% intervals are not adjusted for there being many.",
      .help = "each covariate's effect on each variable",
      .absence = "this fit has no covariates, and so no effects",
      .has_units = true};
  static const std::vector<Tally> kAll{link_tally(), centrality_tally(), {{kEffects}}};
  return kAll;
}

bool Tally::is_kept(const Partition& groups, bool are_learnt) const {
  constexpr int kMostBlocks = 2000;
  const bool are_few = !groups.has_only_singletons() && count(groups.blocks()) <= kMostBlocks;
  return series(groups) > 0 && (!is_by_block || (are_few && !are_learnt));
}

// Each of the first 64 is measured, so that short runs have intervals, and in the end every 16th.
std::int64_t Tally::span_of(std::int64_t iteration) const {
  if (!is_by_block) return 1;
  const auto span = static_cast<std::int64_t>(
      std::bit_floor(std::clamp<std::uint64_t>((iteration - 1) / 32, 1, 16)));
  return iteration % span == 0 ? span : 0;
}

Matrix Tally::measure_draw(const Matrix& values, const Partition& groups) const {
  if (groups.is_directed()) return measure({values, groups});
  const Graph graph = Graph::from_adjacency(values);
  return measure(
      {values, groups, &graph, is_by_block ? Vector() : Vector(inverse(values).diagonal())});
}

std::vector<LabelledArray> estimate_arrays(const std::string& name, const std::vector<Axis>& axes,
                                           const Distributions& values,
                                           const std::function<Matrix(const Vector&)>& arrange) {
  return {labelled(name, axes, arrange(values.means())),
          labelled(name + "_lower", axes, arrange(values.quantiles(0.025))),
          labelled(name + "_upper", axes, arrange(values.quantiles(0.975)))};
}

std::vector<std::pair<std::string, std::string>> fit_listings() {
  std::vector<std::pair<std::string, std::string>> all{
      {"edges", "a row for each pair of variables"}, {"blocks", "a row for each block"}};
  for (const Tally& tally : tallies()) {
    for (const SummaryTable& table : tally.tables) {
      if (std::ranges::none_of(all,
                               [&](const auto& known) { return known.first == table.listing; }))
        all.emplace_back(table.listing, table.help);
    }
  }
  return all;
}

}  // namespace blockggm
