#include <fmt/format.h>

#include <algorithm>

#include "io/export/tables.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

Svg trace_plot(const LabelledArray& trace) {
  constexpr int kMostChains = 8;
  constexpr int kMostPoints = 400;
  const std::vector<double>& iterations = trace.axes.at(1).values;
  const int length = count(iterations);
  Plot plot({540, 190}, {"iteration after burn-in", Range{0, 0}.include(iterations).padded()},
            {"", Range().include(trace.values).padded()});
  std::vector<LegendEntry> legend;
  for (int chain = 0; chain < std::min(trace.axes[0].size(), kMostChains); ++chain) {
    std::vector<Point> points;
    for (int i = 0; i < length; i += 1 + (length - 1) / kMostPoints) {
      points.push_back(plot.at(iterations[i], trace.values[chain * length + i]));
    }
    plot.line(points, stroke(category_colour(chain), 0.9, 0.7));
    legend.push_back(
        {fmt::format("chain {}", trace.axes[0].values.at(chain) + 1), category_colour(chain)});
  }
  plot.legend(legend);
  return plot;
}

}  // namespace

void add_diagnostic_section(Page& page, const ResultFile& file, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  if (posterior.traces.empty()) return;
  page.section("Diagnostics");
  page.paragraph(
      "Chains that have mixed overlap and show no trend. Their R-hat is then near 1, and their "
      "effective sample sizes (ESS) are in the hundreds or more. A trace that never moves has "
      "neither, and is not drawn.");
  page.table(trace_table(posterior));
  const auto add_trace = [&](const std::string& title, const std::string& name) {
    const std::string path = fit.samples + "sample_stats/" + name;
    if (!file.root().has(path)) return;
    const LabelledArray trace = hdf5::read_labelled(file.root(), path);
    if (const Range range = Range().include(trace.values); range.high > range.low) {
      page.figure(title, "", trace_plot(trace));
    }
  };
  for (const TraceDiagnostics& trace : posterior.traces) {
    // Without groups this one repeats the trace of the edges.
    if (trace.name == "graph_size" && posterior.partition.has_only_singletons()) continue;
    add_trace("Trace of " + trace.name, trace.name);
  }
  add_trace("Acceptance rate", "acceptance");
}

}  // namespace blockggm::report
