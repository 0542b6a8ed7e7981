#include "experiments/study/scenario_file.hpp"

namespace blockggm {
namespace {

void apply_to(Scenario& scenario, const Option& option, const std::string& text) {
  const Value value = option.parse(text);
  const Argument given{option.name, &value};
  if (option.name == "p") {
    scenario.group_sizes.assign(given.as<int>(), 1);
  } else if (option.name == "group-size") {
    scenario.group_sizes = equal_groups(scenario.p(), given.as<int>());
  } else if (option.name == "theta") {
    std::tie(scenario.theta_low, scenario.theta_high) =
        theta_range_in(text).value_or(std::pair(0, 0));
  } else {
    option.fill(given, &scenario);
    if (scenario.series) option.fill(given, &*scenario.series);
  }
}

/// Replaces each scenario by one for every value in the list.
void sweep(std::vector<Scenario>& scenarios, const Option& option, const std::string& list) {
  const std::vector<std::string> texts = split_list(list);
  std::vector<Scenario> swept;
  for (const Scenario& base : scenarios) {
    for (const std::string& text : texts) {
      Scenario& scenario = swept.emplace_back(base);
      apply_to(scenario, option, text);
      if (texts.size() == 1) continue;
      scenario.name += fmt::format("{}{}={}", base.name.empty() ? "" : " ", option.name, text);
    }
  }
  scenarios = std::move(swept);
}

}  // namespace

std::vector<Scenario> read_scenarios(const Request& request, bool is_study) {
  std::vector<Scenario> scenarios{request.filled<Scenario>()};
  scenarios.front().group_sizes = request.get<std::vector<int>>("group-sizes");
  if (request.has("curve-points") || request.has("curve-order") || request.has("curve-noise"))
    scenarios.front().curves = request.filled<CurveDesign>();
  for (const char* name : {"subjects", "arrows", "day-length", "missed", "pass-band"}) {
    if (request.has(name)) scenarios.front().series = request.filled<SeriesDesign>();
  }
  for (const char* name : {"p", "n", "theta"}) {
    if (is_study && !request.is_settled(name))
      throw Refusal("bad-scenario", fmt::format("'{}' is not given", name));
  }
  for (const Option* option : request.options()) {
    const Argument given = request[option->name];
    const bool counts =
        request.has(option->name) || (!is_study && !request.is_settled(option->name));
    if (option->is_swept && given && counts) sweep(scenarios, *option, text_of(*given.value));
  }
  for (const Scenario& scenario : scenarios) validate(scenario);
  return scenarios;
}

}  // namespace blockggm
