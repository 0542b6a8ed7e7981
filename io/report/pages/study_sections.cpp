#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/posterior/scores.hpp"
#include "io/export/tables.hpp"
#include "io/report/figures/box_plot.hpp"
#include "io/report/figures/heat_map.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"
#include "io/result/study.hpp"

namespace blockggm::report {
namespace {

constexpr double kGraphMapSide = 290;

/// The true positive rate at `rate`, along straight lines between the points of `curve`.
double roc_height(const std::vector<RocPoint>& curve, double rate) {
  const auto next = std::partition_point(curve.begin(), curve.end(), [&](const RocPoint& point) {
    return point.false_positive_rate <= rate;
  });
  if (next == curve.end()) return 1;
  const RocPoint& last = *(next - 1);
  return std::lerp(
      last.true_positive_rate, next->true_positive_rate,
      (rate - last.false_positive_rate) / (next->false_positive_rate - last.false_positive_rate));
}

/// The figures of the replicates of one scenario.
class ScenarioFigures {
 public:
  ScenarioFigures(const ResultFile& file, const StoredStudy& study,
                  const std::vector<int>& replicates)
      : file_(file), study_(study), methods_(study.layout.methods), replicates_(replicates) {}

  void add_box_plots(Page& page) const {
    for (const std::string& score : score_names()) {
      std::vector<std::vector<double>> samples;
      bool any = false;
      for (int method = 0; method < count(methods_); ++method) {
        any |= !samples.emplace_back(study_.values(score, method, replicates_)).empty();
      }
      if (!any || score == "converged") continue;
      const bool loss = score == "std_shd" || score == "kl_loss" || score == "cpu_seconds";
      page.figure(score_title(score), loss ? "Lower is better." : "Higher is better.",
                  box_plot(score_title(score), methods_, samples));
    }
  }

  void add_roc_curves(Page& page) const {
    constexpr int kSteps = 100;
    std::vector<double> rates;  // Closer together near zero, where the curves bend.
    for (int i = 0; i <= kSteps; ++i) rates.push_back(std::pow(1.0 * i / kSteps, 2));
    Plot plot({440, 380}, {"false positive rate", {0, 1}}, {"true positive rate", {0, 1}});
    plot.curve({0, 1}, {0, 1}, stroke(kMuted, 1, 0.5));
    std::vector<LegendEntry> legend;
    for (int method = 0; method < count(methods_); ++method) {
      const std::vector<double> heights = mean_roc(method, rates);
      if (heights.empty()) continue;
      plot.curve({0, 0}, {0, heights.front()}, stroke(category_colour(method), 2));
      plot.curve(rates, heights, stroke(category_colour(method), 2));
      legend.push_back({methods_[method], category_colour(method)});
    }
    plot.legend(legend);
    if (!legend.empty())
      page.figure("ROC curves", "Of the edge probabilities, averaged over replicates.", plot);
  }

  /// Shows the replicate on which the first method has its median F1.
  void add_graphs(Page& page) const {
    std::vector<int> done;
    int lead = -1;
    while (done.empty() && ++lead < count(methods_)) done = fitted(lead);
    if (done.empty()) return;
    const Matrix& f1 = study_.scores.at("f1");
    std::stable_sort(done.begin(), done.end(),
                     [&](int a, int b) { return f1(lead, a) < f1(lead, b); });
    const int replicate = done[done.size() / 2];
    page.subsection(fmt::format("Replicate {}, where {} has its median F1",
                                study_.layout.replicates[replicate], methods_[lead]));
    page.figure("True graph", "Behind the data", true_graph_map(fit(lead, replicate)),
                Page::Width::kThird);
    for (int method = 0; method < count(methods_); ++method) {
      if (!study_.has_fit(method, replicate)) continue;
      page.figure(methods_[method], "F1 " + fixed_number(f1(method, replicate)),
                  estimated_graph_map(fit(method, replicate)), Page::Width::kThird);
    }
  }

 private:
  StoredFit fit(int method, int replicate) const {
    return file_.fit({study_.fit_name(method, replicate), study_.selection});
  }

  std::vector<int> fitted(int method) const {
    std::vector<int> result = replicates_;
    std::erase_if(result, [&](int replicate) { return !study_.has_fit(method, replicate); });
    return result;
  }

  std::vector<double> mean_roc(int method, const std::vector<double>& rates) const {
    std::vector<double> heights;
    int curves = 0;
    for (const int replicate : fitted(method)) {
      const StoredFit stored = fit(method, replicate);
      const std::vector<RocPoint> curve =
          roc_curve(stored.posterior.edge_probability(), stored.truth.value());
      if (curve.empty()) continue;
      heights.resize(rates.size());
      ++curves;
      for (int i = 0; i < count(rates); ++i) {
        heights[i] += (roc_height(curve, rates[i]) - heights[i]) / curves;
      }
    }
    return heights;
  }

  const ResultFile& file_;
  const StoredStudy& study_;
  const std::vector<std::string>& methods_;
  const std::vector<int>& replicates_;
};

}  // namespace

Svg true_graph_map(const StoredFit& fit) {
  return heat_map(fit.truth.value().adjacency(), fit.posterior.partition,
                  {{{kPaper, kInk}, 0, 1, {"", "edge"}}, kGraphMapSide});
}

Svg estimated_graph_map(const StoredFit& fit) {
  const ColourScale outcomes{
      {kPaper, "#e9b93a", kNegative, kInk}, 0, 3, {"", "missed", "false", "found"}};
  return heat_map(fit.truth.value().adjacency() + 2 * fit.graph().adjacency(),
                  fit.posterior.partition, {outcomes, kGraphMapSide});
}

void add_study_sections(Page& page, const ResultFile& file, const StoredStudy& study) {
  page.paragraph(describe_study(study));
  page.verdict(study.verdict());
  const std::vector<std::string> scores = score_names();
  const auto middle = scores.begin() + kSelectionScores;
  for (const auto& [scenario, replicates] : study.scenarios()) {
    page.section(scenario.empty() ? "Scores" : scenario);
    page.paragraph(
        fmt::format("Medians (and quartiles) over {}.", counted(count(replicates), "replicate")));
    page.table(score_table(study, replicates, {scores.begin(), middle}));
    page.table(score_table(study, replicates, {middle, scores.end()}));
    const ScenarioFigures figures(file, study, replicates);
    figures.add_box_plots(page);
    figures.add_roc_curves(page);
    figures.add_graphs(page);
  }
}

}  // namespace blockggm::report
