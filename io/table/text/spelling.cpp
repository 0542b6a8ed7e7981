#include "io/table/text/spelling.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

namespace blockggm {

void spell_exactly(double value, std::string& text) {
  std::array<char, 32> digits;
  text.assign(digits.data(),
              std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

std::string spell_date(double days) {
  constexpr long long kDay = 86'400;
  if (!(std::abs(days) < 3e6)) return fmt::format("day {}", days);
  const long long seconds = std::llround(days * kDay);
  const long long time = (seconds % kDay + kDay) % kDay;
  const std::chrono::year_month_day date(
      std::chrono::sys_days(std::chrono::days((seconds - time) / kDay)));
  std::string text =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (time > 0) text += fmt::format(" {:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
  return text;
}

}  // namespace blockggm
