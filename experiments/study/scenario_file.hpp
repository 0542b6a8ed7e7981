#pragma once

#include <vector>

#include "core/base/ini.hpp"
#include "experiments/simulation/scenario.hpp"

namespace blockggm {

/// The valid scenarios of a study's [data] section: one for each combination of its lists' values.
/// Throws InputError naming the place and the cause.
std::vector<Scenario> read_scenarios(IniSection& section);

/// An option that stands for the key of the same name in a study's [data] section.
struct ScenarioOption {
  const char* key;
  const char* placeholder;
  const char* help;
  std::string value{};
};

/// Those of `simulate`. One that has no value is not given.
std::vector<ScenarioOption> scenario_options();
std::vector<Scenario> scenarios_from_options(const std::vector<ScenarioOption>& given);

}  // namespace blockggm
