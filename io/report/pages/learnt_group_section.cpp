#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// Entry k of `probability` is that of k + 1 groups. The tails that are never visited are left out.
Svg group_count_plot(const std::vector<double>& probability) {
  const auto is_seen = [](double value) { return value >= 0.0005; };
  const auto first = std::ranges::find_if(probability, is_seen) - probability.begin() + 1;
  const auto last =
      probability.rend() - std::find_if(probability.rbegin(), probability.rend(), is_seen);
  // Six or more places put the axis's marks on whole numbers.
  const double low = std::fmax(static_cast<double>(first) - 3, 0) + 0.3;
  const double high = std::fmax(static_cast<double>(last) + 2.7, low + 6.4);
  Plot plot({540, 320}, {"number of groups", {low, high}},
            {"probability", {0, 1.05 * std::ranges::max(probability)}});
  for (auto groups = first; groups <= last; ++groups) {
    const double value = probability[groups - 1];
    const Point corner = plot.at(static_cast<double>(groups) - 0.4, value);
    const Point foot = plot.at(static_cast<double>(groups) + 0.4, 0);
    plot.rect(corner, {foot.x - corner.x, foot.y - corner.y}, fill(kPositive),
              fmt::format("{}: {:.3f}", counted(groups, "group"), value));
  }
  return plot;
}

TextTable membership_table(const FitFigures& figures, const LearntGroups& learnt) {
  const PosteriorSummary& posterior = figures.posterior();
  TextTable table{{"variable", "learnt group"}, learnt.agreement ? 3 : 2, {}};
  if (learnt.agreement) table.header.emplace_back("given group");
  table.header.emplace_back("certainty");
  for (const int variable : figures.order()) {
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {posterior.variables[variable], posterior.partition.group_name_of(variable)};
    if (learnt.agreement) row.push_back(learnt.agreement->given.group_name_of(variable));
    row.push_back(fixed_number(learnt.certainty[variable]));
  }
  return table;
}

}  // namespace

void add_learnt_group_section(Page& page, const FitFigures& figures) {
  const PosteriorSummary& posterior = figures.posterior();
  if (!posterior.learnt) return;
  const LearntGroups& learnt = *posterior.learnt;
  page.section("Learnt groups");
  page.paragraph(describe_learnt_groups(posterior) + " The figures are ordered by the estimate.");
  figures.add_map(page, "Co-clustering", "The chance that two variables are in the same group.",
                  learnt.coclustering(posterior.edges().partition), {ColourScale::probability()});
  page.figure("Number of groups", "Its posterior distribution.",
              group_count_plot(learnt.count_probability));
  page.paragraph(
      "A variable's certainty is its mean probability of being with a fellow member of its group. "
      "For one that is alone, it is the probability of that.");
  page.table(learnt_group_table(posterior));
  page.table(membership_table(figures, learnt));
}

}  // namespace blockggm::report
