#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

std::string measure_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

/// The title of a measure's figure, and what the measure is.
std::pair<std::string, std::string> explain_measure(const std::string& name) {
  const std::map<std::string, std::pair<std::string, std::string>> known = {
      {"strength", {"Strength", "The sum of the sizes of a variable's partial correlations."}},
      {"expected_influence",
       {"Expected influence", "The sum of its partial correlations, with their signs."}},
      {"bridge_strength", {"Bridge strength", "Its strength toward the other groups."}},
      {"degree", {"Degree", "The number of its edges."}},
      {"predictability",
       {"Predictability", "The share of its variance that the others explain (R²)."}}};
  const auto found = known.find(name);
  return found == known.end() ? std::pair(measure_words(name), std::string()) : found->second;
}

bool is_not_zero(const Estimate& estimate) {
  return std::abs(estimate.mean) >= 0.0005;
}

void add_hub_figure(Page& page, const FitFigures& figures, const VariableEstimates& measure) {
  constexpr int kMostHubs = 15;
  std::vector<Estimate> hubs = measure.by_variable;
  const Partition& partition = figures.posterior().partition;
  for (int i = 0; i < count(hubs); ++i) {
    hubs[i].colour = figures.has_groups() ? category_colour(partition.group_of(i)) : kSlate;
  }
  std::erase_if(hubs, std::not_fn(is_not_zero));
  std::ranges::stable_sort(hubs, std::greater(),
                           [](const Estimate& hub) { return std::abs(hub.mean); });
  hubs.resize(std::min(count(hubs), kMostHubs));
  const auto [title, caption] = explain_measure(measure.name);
  page.figure(title, caption, interval_plot(measure_words(measure.name), hubs));
}

TextTable centrality_table(const FitFigures& figures,
                           const std::vector<VariableEstimates>& measures) {
  TextTable table{{"variable"}, figures.has_groups() ? 2 : 1, {}};
  if (figures.has_groups()) table.header.emplace_back("group");
  for (const VariableEstimates& measure : measures)
    table.header.push_back(measure_words(measure.name));
  for (const int variable : figures.order()) {
    std::vector<std::string>& row = table.rows.emplace_back();
    row.push_back(figures.posterior().variables[variable]);
    if (figures.has_groups()) row.push_back(figures.posterior().partition.group_name_of(variable));
    for (const VariableEstimates& measure : measures)
      row.push_back(measure.by_variable.at(variable).text());
  }
  return table;
}

}  // namespace

void add_hub_section(Page& page, const FitFigures& figures) {
  const std::optional<CentralitySummary>& all = figures.fit().centralities;
  if (!all) return;
  std::vector<VariableEstimates> measures;
  measures.reserve(all->measures.size());
  for (int k = 0; k < count(all->measures); ++k) {
    measures.emplace_back(all->measures[k], figures.posterior().variables, all->mean.col(k),
                          all->lower.col(k), all->upper.col(k));
  }
  std::erase_if(measures, [](const VariableEstimates& measure) {
    return std::ranges::none_of(measure.by_variable, is_not_zero);
  });
  if (measures.empty()) return;
  page.section("Hubs");
  page.paragraph(fmt::format(
      "The variables that stand out most by each measure{}. {} Two whose intervals overlap widely "
      "should not be ranked.",
      figures.has_groups() ? ", coloured by group" : "",
      describe_intervals(measures.front().by_variable.front())));
  for (const VariableEstimates& measure : measures) add_hub_figure(page, figures, measure);
  page.table(centrality_table(figures, measures));
}

}  // namespace blockggm::report
