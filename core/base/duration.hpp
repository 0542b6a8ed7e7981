#pragma once

#include <optional>
#include <string>

namespace blockggm {

/// The seconds in 90, 90s, 10m, 1.5h, 2d, MM:SS, HH:MM:SS or, as Slurm writes it, D-HH:MM:SS.
/// Nothing unless `text` is such a duration, and positive.
std::optional<double> duration_in(const std::string& text);

/// Rounded for reading, such as "2h 05m" or "40s".
std::string show_duration(double exact_seconds);

}  // namespace blockggm
