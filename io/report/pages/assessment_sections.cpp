#include <fmt/format.h>

#include <cmath>

#include "io/export/assessment.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/heat_map.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

Svg shortfall_plot(const Assessment& assessment) {
  std::vector<Estimate> rows;
  for (const int k : assessment.ranking()) {
    if (std::isnan(assessment.score[k])) break;
    const double gap = -assessment.shortfall[k];
    const double reach = 2 * assessment.shortfall_se[k];
    rows.push_back({assessment.candidates[k].name(), gap, gap - reach, gap + reach,
                    assessment.good[k] != 0 ? kPositive : kMuted});
  }
  return interval_plot("score less the highest, in nats a row", rows);
}

Svg size_plot(const Assessment& assessment) {
  const auto all = [](const Vector& values) { return std::vector(values.begin(), values.end()); };
  Plot plot({540, 370},
            {"selected edges", Range{0, 0}.include(all(assessment.selected_edges)).padded()},
            {"score", Range().include(all(assessment.score)).padded()});
  std::vector<LegendEntry> legend;
  for (int k = 0; k < count(assessment.candidates); ++k) {
    const Candidate& candidate = assessment.candidates[k];
    const std::string colour = category_colour(static_cast<int>(candidate.structure));
    if (legend.empty() || legend.back().colour != colour)
      legend.push_back({candidate.structure_name(), colour});
    if (std::isnan(assessment.score[k])) continue;
    plot.circle(plot.at(assessment.selected_edges[k], assessment.score[k]),
                assessment.good[k] != 0 ? 6.5 : 3.5, fill(colour, 0.8),
                fmt::format("{}: {:.3f}", candidate.name(), assessment.score[k]));
  }
  plot.legend(legend);
  return plot;
}

void add_survival_sections(Page& page, const Assessment& assessment) {
  constexpr int kMostRows = 2000;
  const Partition& groups = assessment.groups;
  const bool has_groups = !groups.has_only_singletons();
  page.section("What survives");
  page.paragraph(describe_survival(assessment));
  page.figure("Support for each edge", "The share of the good settings that select it.",
              heat_map(assessment.edges.support, groups, {ColourScale::probability()}));
  if (has_groups) {
    std::vector<double> support;
    for (const auto [i, j] : groups.blocks()) support.push_back(assessment.links.support(i, j));
    HeatMapStyle style{ColourScale::probability()};
    style.block_text = [&](int block) { return fixed_number(support[block], 2); };
    style.block_tip = [&](int block) {
      return block_name(groups, block) + ": " + fixed_number(support[block], 2);
    };
    page.figure("Support for each link", "The same for the blocks of the groups.",
                heat_map(groups.variable_matrix(support), groups, style));
  }
  page.paragraph(fmt::format(
      "The tables have up to {} rows of what any good setting selects. Their last three columns "
      "are posterior probabilities, under the best setting and over all the good ones.",
      kMostRows));
  if (has_groups) page.table(surviving_link_table(assessment, kMostRows));
  page.table(surviving_edge_table(assessment, kMostRows));
}

}  // namespace

void add_assessment_sections(Page& page, const StoredAssessment& assessment) {
  page.paragraph(describe_assessment(assessment));
  page.findings(assessment.findings);
  if (assessment.best < 0) return;
  page.paragraph(describe_best(assessment) + " To fit it in full:");
  page.paragraph(assessment.command);
  page.section("Held-out scores");
  page.figure("Each setting beside the top",
              "With two standard errors of the gap. The good settings are in blue.",
              shortfall_plot(assessment));
  page.figure("Score and size", "The larger points are the good settings.", size_plot(assessment));
  page.paragraph(kCandidateKey);
  page.table(candidate_table(assessment));
  add_survival_sections(page, assessment);
}

}  // namespace blockggm::report
