#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace blockggm {

inline constexpr double kSecondsInDay = 86'400;

/// The seconds since 1970 of a month or a date, such as 2020-03 or 2020-03-16, which a time of day
/// and its zone may follow; or those since midnight of a time alone, such as 9:30 or 09:30:15.
std::optional<double> seconds_in(std::string_view text);

/// The seconds of all the `labels`, for each way in which they can all be read: as above, or as
/// dates that end in their year, with the month first or the day.
std::vector<std::vector<double>> readings_as_dates(const std::vector<std::string>& labels);

}  // namespace blockggm
