#pragma once

#include "core/request/request.hpp"
#include "core/simulation/scenario.hpp"

namespace blockggm {

/// The valid scenarios of `simulate`, or of a study's [data]: one for each combination of the
/// values that its options list. In a study no option has a default but the scenario's own. Throws
/// Refusal.
std::vector<Scenario> read_scenarios(const Request& request, bool is_study);

}  // namespace blockggm
