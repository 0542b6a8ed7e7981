#pragma once

#include <vector>

#include "core/base/ini.hpp"
#include "experiments/simulation/scenario.hpp"

namespace blockggm {

/// The valid scenarios of a study's [data] section: one for each combination of its lists' values.
/// Throws InputError naming the place and the cause.
std::vector<Scenario> read_scenarios(IniSection& section);

}  // namespace blockggm
