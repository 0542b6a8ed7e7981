#include "core/base/duration.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string_view>

#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

std::optional<double> clock_seconds(std::string_view text) {
  double days = 0;
  const auto dash = text.find('-');
  if (dash != std::string_view::npos) {
    const auto given = unsigned_number<int>(text.substr(0, dash));
    if (!given) return {};
    days = *given;
    text.remove_prefix(dash + 1);
  }
  double seconds = 0;
  int parts = 0;
  for (std::size_t start = 0; start <= text.size(); ++parts) {
    const auto stop = std::min(text.find(':', start), text.size());
    const auto part = unsigned_number<int>(text.substr(start, stop - start));
    if (!part || (parts > 0 && *part >= 60)) return {};
    seconds = 60 * seconds + *part;
    start = stop + 1;
  }
  if (parts > 3 || (dash != std::string_view::npos && parts != 3)) return {};
  return 86400 * days + seconds;
}

std::optional<double> seconds_with_unit(std::string_view text) {
  constexpr std::pair<char, double> kUnits[] = {{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}};
  for (const auto& [suffix, length] : kUnits) {
    if (!text.ends_with(suffix)) continue;
    const auto number = unsigned_number<double>(text.substr(0, text.size() - 1));
    return number ? std::optional(*number * length) : std::nullopt;
  }
  return unsigned_number<double>(text);
}

}  // namespace

std::optional<double> duration_in(const std::string& text) {
  const auto seconds =
      text.find(':') == std::string::npos ? seconds_with_unit(text) : clock_seconds(text);
  return seconds > 0 ? seconds : std::nullopt;
}

std::string show_duration(double exact_seconds) {
  if (exact_seconds < 9.95) return fmt::format("{:.2g}s", exact_seconds);
  const std::int64_t seconds = std::llround(std::min(exact_seconds, 1e15));
  const auto two_units = [](std::int64_t amount, int ratio, char large, char small) {
    if (amount % ratio == 0) return fmt::format("{}{}", amount / ratio, large);
    return fmt::format("{}{} {:02}{}", amount / ratio, large, amount % ratio, small);
  };
  if (seconds < 60) return fmt::format("{}s", seconds);
  if (seconds < 3600) return two_units(seconds, 60, 'm', 's');
  if (seconds < 86400) return two_units(seconds / 60, 60, 'h', 'm');
  return two_units(seconds / 3600, 24, 'd', 'h');
}

}  // namespace blockggm
