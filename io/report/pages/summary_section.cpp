#include <fmt/format.h>

#include <algorithm>

#include "io/export/tables.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

constexpr double kLeastProminence = 0.0005;

Estimate entry_estimate(const FitFigures& figures, const Estimates& all, int j, int quantity) {
  return {figures.posterior().variables[j], all.mean(j, quantity), all.lower(j, quantity),
          all.upper(j, quantity)};
}

void add_leaders(Page& page, const FitFigures& figures, const Estimates& all,
                 const Vector& prominence, int quantity) {
  constexpr int kMostLeaders = 15;
  const SummaryTable& kind = *all.table;
  std::vector<Estimate> leaders;
  for (const int j : descending(prominence)) {
    if (count(leaders) == kMostLeaders || !(prominence[j] >= kLeastProminence)) break;
    leaders.push_back(entry_estimate(figures, all, j, quantity));
    if (!kind.has_units)
      leaders.back().colour = figures.has_groups()
                                  ? category_colour(figures.posterior().partition.group_of(j))
                                  : kSlate;
  }
  const std::string& name = all.quantities.labels[quantity];
  if (!kind.has_units) {
    return page.figure(capitalised(spaced(name)),
                       kind.captions.contains(name) ? kind.captions.at(name) : "",
                       interval_plot(spaced(name), leaders));
  }
  std::ranges::stable_sort(leaders, std::greater(), &Estimate::mean);
  page.figure(capitalised(kind.noun) + " of " + name,
              fmt::format("The interval excludes 0 for {} of {}. The clearest are drawn.",
                          all.clear_of_zero(quantity), counted(all.mean.rows(), "variable")),
              interval_plot(kind.noun, leaders));
}

}  // namespace

void add_summary_section(Page& page, const FitFigures& figures, const Estimates& estimates) {
  constexpr int kMostQuantities = 12;
  if (estimates.table->listing == "blocks") return;  // add_link_section() has them.
  const Matrix prominence = estimates.prominence();
  std::vector<int> shown;
  for (int k = 0; k < prominence.cols(); ++k) {
    if ((prominence.col(k).array() >= kLeastProminence).any()) shown.push_back(k);
  }
  if (shown.empty()) return;
  page.section(estimates.table->title);
  page.paragraph(estimates.table->text);
  if (count(shown) > kMostQuantities) {
    page.paragraph(
        fmt::format("The first {} of {} are shown; {} lists all.", kMostQuantities, shown.size(),
                    worded("`listing=" + estimates.table->listing + "`", figures.fit().wording)));
    shown.resize(kMostQuantities);
  }

  TextTable table{{"variable"}, figures.has_groups() ? 2 : 1, {}};
  if (figures.has_groups()) table.header.emplace_back("group");
  for (const int k : shown) {
    add_leaders(page, figures, estimates, prominence.col(k), k);
    const std::string& name = estimates.quantities.labels[k];
    table.header.push_back(estimates.table->has_units ? name : spaced(name));
  }
  for (const int j : figures.order()) {
    std::vector<std::string>& row = table.rows.emplace_back(1, figures.posterior().variables[j]);
    if (figures.has_groups()) row.push_back(figures.posterior().partition.group_name_of(j));
    for (const int k : shown) row.push_back(entry_estimate(figures, estimates, j, k).text());
  }
  page.table(table);
}

}  // namespace blockggm::report
