#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

void add_weight_section(Page& page, const FitFigures& figures) {
  const PosteriorSummary& posterior = figures.posterior();
  std::vector<Estimate> strongest;
  for (const auto& [i, j] : strongest_pairs(posterior, posterior.edge_weight, 25))
    strongest.push_back(weight_estimate(posterior, i, j));
  if (strongest.empty()) return;
  const double limit = std::ceil(10 * std::abs(strongest.front().mean)) / 10;
  const std::string noun = posterior.weight_words();
  page.section(capitalised(noun + "s"));
  figures.add_map(page, "Mean " + noun + "s",
                  posterior.partition.is_directed()
                      ? "The effect of the row's variable on the column's, averaged over graphs."
                      : "The correlation of two variables given the rest, averaged over graphs.",
                  posterior.edge_weight, {ColourScale::diverging(limit)});
  page.figure("Strongest " + noun + "s",
              strongest.front().has_interval()
                  ? "Posterior means and 95% credible intervals."
                  : "Posterior means. Intervals need stored draws, and this fit has none.",
              interval_plot(noun, strongest));
}

void add_factor_section(Page& page, const StoredFit& fit) {
  if (!fit.factors) return;
  page.section("Hidden factors");
  page.paragraph(describe_factors(fit));
  if (fit.factors->loadings.size() == 0) return;
  page.paragraph(
      "Loadings are identified only up to a rotation. These are the principal axes of the "
      "covariance that "
      "the factors give, in standard deviations of each variable.");
  page.table(factor_table(fit));
}

}  // namespace

void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit) {
  for (const StoredFit* network : fit.shown()) {
    const PosteriorSummary& posterior = network->posterior;
    if (!posterior.name.empty()) page.section(network_title(posterior));
    page.paragraph(describe_fit(*network) +
                   (network->scalars.empty() ? "" : " " + describe_scalars(*network)));
    if (network == &fit) {
      page.verdict(fit.verdict());
      page.findings(fit.remarks());
    }
    page.begin_part(posterior.name);
    if (file.root().has(network->path + "/curve_mean"))
      add_curve_section(page, file.root().group(network->path), posterior.partition);
    const FitFigures figures(file, *network);
    add_graph_section(page, figures);
    add_link_section(page, figures);
    add_learnt_group_section(page, figures);
    add_factor_section(page, *network);
    add_list_sections(page, figures);
    add_weight_section(page, figures);
    for (const Estimates& estimates : network->estimates)
      add_summary_section(page, figures, estimates);
    add_diagnostic_section(page, file, *network);
    page.begin_part("");
  }
}

}  // namespace blockggm::report
