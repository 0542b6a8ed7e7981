#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// At most `most` pairs whose partial correlation is not 0 to three places, the strongest first.
std::vector<Estimate> strongest_correlations(const PosteriorSummary& posterior, int most) {
  const Matrix sizes = posterior.partial_correlation.cwiseAbs();
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < sizes.rows(); ++i) {
    for (int j = i + 1; j < sizes.rows(); ++j) {
      if (sizes(j, i) >= 0.0005) pairs.emplace_back(i, j);
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(), [&](const auto& a, const auto& b) {
    return sizes(a.first, a.second) > sizes(b.first, b.second);
  });
  std::vector<Estimate> estimates(std::min(most, count(pairs)));
  for (int k = 0; k < count(estimates); ++k) {
    estimates[k] = partial_correlation_estimate(posterior, pairs[k].first, pairs[k].second);
  }
  return estimates;
}

void add_correlation_section(Page& page, const FitFigures& figures) {
  const std::vector<Estimate> strongest = strongest_correlations(figures.posterior(), 25);
  if (strongest.empty()) return;
  const double limit = std::ceil(10 * std::abs(strongest.front().mean)) / 10;
  page.section("Partial correlations");
  figures.add_map(page, "Mean partial correlations",
                  "The correlation of two variables given the rest, averaged over graphs.",
                  figures.posterior().partial_correlation, {ColourScale::diverging(limit)});
  page.figure("Strongest partial correlations", describe_intervals(strongest.front()),
              interval_plot("partial correlation", strongest));
}

}  // namespace

void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit) {
  std::string lead = describe_fit(fit);
  if (!fit.scalars.empty()) lead += " " + describe_scalars(fit);
  page.paragraph(lead);
  page.verdict(fit.verdict());
  if (file.root().has("summary/curve_mean")) {
    add_curve_section(page, file.root().group("summary"), fit.posterior.partition);
  }
  const FitFigures figures(file, fit);
  add_graph_section(page, figures);
  add_learnt_group_section(page, figures);
  add_list_sections(page, figures);
  add_correlation_section(page, figures);
  add_hub_section(page, figures);
  add_covariate_section(page, fit);
  add_diagnostic_section(page, file, fit.posterior);
}

}  // namespace blockggm::report
