#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// Variables differ in their units, so an effect is ranked by its size over its interval's width.
double effect_clarity(const Estimate& effect) {
  const double ratio = std::abs(effect.mean) / (effect.upper - effect.lower);
  return std::isnan(ratio) ? 0 : ratio;
}

void add_effect_figure(Page& page, const VariableEstimates& covariate) {
  constexpr int kMostEffects = 15;
  std::vector<Estimate> effects = covariate.by_variable;
  const auto clear = std::ranges::count_if(
      effects, [](const Estimate& effect) { return effect.lower > 0 || effect.upper < 0; });
  std::string caption = fmt::format("The interval excludes 0 for {} of {}.", clear,
                                    counted(count(effects), "variable"));
  if (count(effects) > kMostEffects) {
    caption += fmt::format(" These are the clearest {}.", kMostEffects);
    std::ranges::stable_sort(effects, std::greater(), effect_clarity);
    effects.resize(kMostEffects);
  }
  std::erase_if(effects, [](const Estimate& effect) { return !std::isfinite(effect.mean); });
  if (effects.empty()) return;
  std::ranges::stable_sort(effects, std::greater(), &Estimate::mean);
  page.figure("Effect of " + covariate.name, caption, interval_plot("effect", effects));
}

void add_effect_table(Page& page, const std::vector<VariableEstimates>& covariates) {
  constexpr int kMostRows = 2000;
  std::vector<std::pair<const VariableEstimates*, const Estimate*>> rows;
  for (const VariableEstimates& covariate : covariates) {
    for (const Estimate& effect : covariate.by_variable) rows.emplace_back(&covariate, &effect);
  }
  std::ranges::stable_sort(rows, std::greater(),
                           [](const auto& row) { return effect_clarity(*row.second); });
  if (count(rows) > kMostRows) {
    page.paragraph(fmt::format("The table has the clearest {} of {}.", counted(kMostRows, "effect"),
                               counted(count(rows), "effect")));
    rows.resize(kMostRows);
  }
  TextTable table{{"covariate", "variable", "effect (95% interval)"}, 2, {}};
  for (const auto& [covariate, effect] : rows) {
    table.rows.push_back({covariate->name, effect->name, effect->text()});
  }
  page.table(table);
}

}  // namespace

void add_covariate_section(Page& page, const StoredFit& fit) {
  constexpr int kMostFigures = 12;
  if (!fit.effects || fit.effects->names.empty()) return;
  const auto& [names, mean, interval] = *fit.effects;
  std::vector<VariableEstimates> covariates;
  covariates.reserve(names.size());
  for (int k = 0; k < count(names); ++k) {
    covariates.emplace_back(names[k], fit.posterior.variables, mean.row(k), interval.lower.row(k),
                            interval.upper.row(k));
  }
  page.section("Covariates");
  std::string text =
      "The graph is of what remains once these effects are taken out. An effect is the change in a "
      "variable's mean for one unit of the covariate, or for one level against the first. It is in "
      "the data's own units or, under the copula, in standard deviations of the latent residuals. "
      "The 95% intervals are not adjusted for there being many.";
  if (count(covariates) > kMostFigures) {
    text += fmt::format(" The first {} of {} are drawn.", kMostFigures,
                        counted(count(covariates), "covariate"));
  }
  page.paragraph(text);
  for (int k = 0; k < std::min(count(covariates), kMostFigures); ++k) {
    add_effect_figure(page, covariates[k]);
  }
  add_effect_table(page, covariates);
}

}  // namespace blockggm::report
