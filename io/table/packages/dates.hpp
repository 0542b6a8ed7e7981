#pragma once

#include <optional>
#include <string_view>

#include "io/table/formats.hpp"

namespace blockggm {

/// How a statistical package counts the time of a date.
struct DateScale {
  /// The date of `value`. A week, month, quarter or half-year gives its first day.
  std::string spell(double value) const;

  double first_day = 0;  ///< Counted from 1970.
  double units_in_day = 1;
  int periods_in_year = 0;  ///< If it counts these from 1960, as Stata does.
};

/// That of a variable with this display format, or nothing unless it shows dates.
std::optional<DateScale> date_scale(BinaryFormat package, std::string_view display);

}  // namespace blockggm
