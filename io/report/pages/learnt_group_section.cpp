#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

TextTable membership_table(const FitFigures& figures, const hdf5::Group& summary) {
  const PosteriorSummary& posterior = figures.posterior();
  const int p = count(posterior.variables);
  const auto certainty = summary.dataset("group_certainty").read<double>({0}, {p});
  std::vector<std::string> given;
  if (summary.has("given_group"))
    given = summary.dataset("given_group").read<std::string>({0}, {p});
  TextTable table{{"variable", "learnt group"}, given.empty() ? 2 : 3, {}};
  if (!given.empty()) table.header.emplace_back("given group");
  table.header.emplace_back("certainty");
  for (const int variable : figures.order()) {
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {posterior.variables[variable], posterior.partition.group_name_of(variable)};
    if (!given.empty()) row.push_back(given[variable]);
    row.push_back(fixed_number(certainty[variable]));
  }
  return table;
}

}  // namespace

void add_learnt_group_section(Page& page, const FitFigures& figures, const hdf5::Group& summary) {
  if (!summary.has("coclustering")) return;
  const int p = count(figures.posterior().variables);
  const auto together = summary.dataset("coclustering").read<double>({0, 0}, {p, p});
  const auto counts = summary.dataset("group_count_probability").read<double>({0}, {p});
  const auto mode = std::ranges::max_element(counts);
  page.section("Learnt groups");
  page.paragraph(fmt::format(
      "The groups were learnt from the data. Their point estimate has {}, and orders every figure.",
      counted(figures.posterior().partition.groups(), "group")));
  figures.add_map(page, "Co-clustering", "The chance that two variables are in the same group.",
                  Eigen::Map<const Matrix>(together.data(), p, p), {ColourScale::probability()});
  page.figure("Number of groups",
              fmt::format("The most probable is {}, with a probability of {:.2f}.",
                          mode - counts.begin() + 1, *mode),
              group_count_plot(counts));
  page.table(membership_table(figures, summary));
}

}  // namespace blockggm::report
