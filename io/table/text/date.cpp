#include "io/table/text/date.hpp"

#include <fmt/chrono.h>

#include <cmath>

namespace blockggm {

std::string spell_date(double days) {
  constexpr std::time_t kDay = 86'400;
  if (!(std::abs(days) < 3e6)) return fmt::format("day {}", days);
  const std::time_t seconds = std::llround(days * kDay);
  const std::tm time = fmt::gmtime(seconds);
  return fmt::format("{:%Y-%m-%d}", time) +
         (seconds % kDay == 0 ? "" : fmt::format(" {:%T}", time));
}

}  // namespace blockggm
