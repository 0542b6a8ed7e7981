#pragma once

#include <string>

namespace blockggm {

/// "2020-01-31", or "2020-01-31 08:30:00" if it has a time, for `days` since 1970.
std::string spell_date(double days);

}  // namespace blockggm
