#pragma once

#include <string>

// The cells of binary formats as text, which gives them the same checks as those of a text file.

namespace blockggm {

/// Overwrites `text` with the shortest digits that read back as `value`.
void spell_exactly(double value, std::string& text);

/// "2020-01-31", or "2020-01-31 08:30:00" if it has a time, for `days` since 1970.
std::string spell_date(double days);

}  // namespace blockggm
