#include "experiments/study/scenario_file.hpp"

#include <fmt/format.h>

namespace blockggm {
namespace {

// Replaces each scenario by one for every value in the list.
template <class Apply>
void sweep(std::vector<Scenario>& scenarios, const std::optional<IniValue>& list, Apply apply) {
  if (!list) return;
  const std::vector<IniValue> values = list->split();
  std::vector<Scenario> swept;
  for (const Scenario& base : scenarios) {
    for (const IniValue& value : values) {
      Scenario& scenario = swept.emplace_back(base);
      apply(scenario, value);
      if (values.size() == 1) continue;
      scenario.name += fmt::format("{}{}={}", base.name.empty() ? "" : " ", value.key, value.text);
    }
  }
  scenarios = std::move(swept);
}

void sweep_groups(std::vector<Scenario>& scenarios, IniSection& section) {
  const auto p = section.find("p");
  const auto size = section.find("group-size");
  if (const auto sizes = section.find("group-sizes")) {
    if (p || size) sizes->fail("give either this, or p and group-size");
    for (const IniValue& part : sizes->split()) {
      scenarios.front().group_sizes.push_back(static_cast<int>(part.whole(1, kMostSimulated)));
    }
    return;
  }
  sweep(scenarios, section.require("p"), [](Scenario& scenario, const IniValue& value) {
    scenario.group_sizes.assign(value.whole(1, kMostSimulated), 1);
  });
  sweep(scenarios, size, [](Scenario& scenario, const IniValue& value) {
    scenario.group_sizes = equal_groups(scenario.p(), value.positive());
  });
}

void read_theta_range(Scenario& scenario, const IniValue& value) {
  const std::vector<IniValue> ends = value.split("..");
  scenario.theta_low = ends.front().probability();
  scenario.theta_high = ends.back().probability();
  if (ends.size() > 2 || scenario.theta_low > scenario.theta_high) {
    value.fail("expected a probability, or a range such as 0.2..0.6");
  }
}

std::optional<CurveDesign> read_curve_design(IniSection& section) {
  const auto points = section.find("curve-points");
  const auto order = section.find("curve-order");
  const auto noise = section.find("curve-noise");
  if (!points && !order && !noise) return std::nullopt;
  CurveDesign design;
  if (points) design.points = points->positive();
  if (order) design.order = order->positive();
  if (noise) design.noise = noise->above(0);
  return design;
}

}  // namespace

std::vector<Scenario> read_scenarios(IniSection& section) {
  std::vector<Scenario> scenarios(1);
  scenarios.front().curves = read_curve_design(section);
  if (const auto shape = section.find("shape")) scenarios.front().shape = shape->above(2);
  sweep_groups(scenarios, section);
  sweep(scenarios, section.require("n"),
        [](Scenario& s, const IniValue& v) { s.n = v.positive(); });
  sweep(scenarios, section.require("theta"), read_theta_range);
  sweep(scenarios, section.find("edge-removal"),
        [](Scenario& s, const IniValue& v) { s.edge_removal = v.probability(); });
  sweep(scenarios, section.find("margins"),
        [](Scenario& s, const IniValue& v) { s.margins = v.choice(margins_names()); });
  sweep(scenarios, section.find("tails"),
        [](Scenario& s, const IniValue& v) { s.tails = v.above(1); });
  sweep(scenarios, section.find("missing"),
        [](Scenario& s, const IniValue& v) { s.missing = v.probability(); });
  for (const Scenario& scenario : scenarios) {
    try {
      validate(scenario);
    } catch (const InputError& error) {
      section.fail(error.what());
    }
  }
  return scenarios;
}

std::vector<ScenarioOption> scenario_options() {
  return {
      {"p", "P", "The number of variables, or of splines (default 40)"},
      {"n", "N", "The number of rows or curves", "500"},
      {"group-size", "K", "The size of consecutive groups (default 2)"},
      {"group-sizes", "A,B,...", "The size of each group, instead of --p and --group-size"},
      {"theta", "X|X..Y", "The probability of each block, or a range to draw it from", "0.2..0.6"},
      {"edge-removal", "X", "The probability that an edge of a present block is removed"},
      {"shape", "B", "The b of the G-Wishart(b, I) that K is drawn from (default 3)"},
      {"margins", "KIND", "normal (the default), skewed, ordinal or mixed"},
      {"tails", "NU", "Make the rows Student-t, with these degrees of freedom"},
      {"missing", "X", "The probability that a cell is missing"},
      {"curve-points", "R", "Make curves on this many grid points (default 100 for curves)"},
      {"curve-order", "K", "The order of the curves' splines (default 3)"},
      {"curve-noise", "SD", "The standard deviation of the curves' noise (default 0.05)"}};
}

std::vector<Scenario> scenarios_from_options(const std::vector<ScenarioOption>& given) {
  IniSection section("data", "");
  for (const ScenarioOption& option : given) {
    if (!option.value.empty()) section.add({option.key, option.value, ""});
  }
  if (!section.find("group-sizes")) {
    if (!section.find("p")) section.add({"p", "40", ""});
    if (!section.find("group-size")) section.add({"group-size", "2", ""});
  }
  return read_scenarios(section);
}

}  // namespace blockggm
