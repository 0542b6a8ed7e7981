#include <fmt/format.h>

#include <cmath>

#include "io/export/comparison.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/heat_map.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

constexpr int kDrawnDifferences = 20;
constexpr int kLeastComparedRows = 50;
constexpr int kMostComparedRows = 2000;

Svg difference_plot(const ComparedFamily& family) {
  const ValueContrast& values = *family.values;
  const Matrix difference = values.difference();
  const Places places = family.first(kDrawnDifferences, kDrawnDifferences);
  const TextTable named = family.table(places);
  std::vector<Estimate> rows;
  for (const auto& [i, j] : places) {
    rows.push_back({named.rows[rows.size()].front(), difference(i, j), values.lower(i, j),
                    values.upper(i, j), family.tests->differs(i, j) != 0 ? kPositive : kMuted});
  }
  return interval_plot("B less A", rows);
}

void add_pair_differences(Page& page, const Comparison& comparison) {
  const ComparedFamily family(comparison, "edges");
  const Places pairs = family.first(kLeastComparedRows, kMostComparedRows);
  if (pairs.empty()) return;
  const Matrix difference = comparison.partial_correlation.difference();
  const double limit = std::fmax(std::ceil(10 * difference.cwiseAbs().maxCoeff()), 1) / 10;
  const HeatMapStyle style{ColourScale::diverging(limit)};
  page.section("Partial correlations");
  page.figure("The pairs with the most evidence",
              "Posterior means and 95% credible intervals. Those in blue differ.",
              difference_plot(family));
  if (family.differing() > 0) {
    page.figure(
        "The pairs that differ", "B less A.",
        heat_map(difference.cwiseProduct(comparison.edge_tests.differs), comparison.groups, style));
  }
  page.figure("All the pairs", "B less A. Chance alone leaves such a pattern.",
              heat_map(difference, comparison.groups, style));
  page.paragraph(fmt::format(
      "The {} pairs with the most evidence. q is the least false discovery rate at which the test "
      "of a pair passes. The last two columns are the probabilities that the edge is in one graph "
      "and not in the other.",
      pairs.size()));
  page.table(family.table(pairs));
}

void add_block_differences(Page& page, const Comparison& comparison) {
  if (comparison.groups.has_only_singletons()) return;
  page.section("Blocks");
  const ComparedFamily family(comparison, "blocks");
  page.paragraph(fmt::format(
      "A block differs if its partial correlations do, and may be linked in both populations all "
      "the same. The last {} columns are probabilities that it is linked.",
      family.values != nullptr ? "two" : "four"));
  if (family.values != nullptr) {
    page.figure("The links with the most evidence",
                "A link's correlation is the largest between its two groups, given the rest. Those "
                "in blue differ.",
                difference_plot(family));
  }
  page.table(family.table(family.first(kLeastComparedRows, kMostComparedRows)));
}

void add_strength_differences(Page& page, const Comparison& comparison) {
  const ComparedFamily family(comparison, "nodes");
  page.section("Strengths");
  page.figure("The variables with the most evidence",
              "A strength is the sum of a variable's absolute partial correlations. Those in blue "
              "differ.",
              difference_plot(family));
  page.table(family.table(family.first(kMostComparedRows, kMostComparedRows)));
}

}  // namespace

void add_comparison_sections(Page& page, const Comparison& comparison) {
  page.paragraph(describe_populations(comparison));
  page.findings(comparison.findings);
  page.paragraph(describe_differences(comparison));
  page.paragraph(describe_absences(comparison));
  add_pair_differences(page, comparison);
  add_block_differences(page, comparison);
  add_strength_differences(page, comparison);
}

}  // namespace blockggm::report
