#include "core/analysis/panel/dates.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>

#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

/// Each function takes what it reads from the front of the text.
struct DateText {
  bool take(std::string_view one_of) {
    if (rest.empty() || one_of.find(rest.front()) == std::string_view::npos) return false;
    rest.remove_prefix(1);
    return true;
  }

  std::optional<double> number(double most, std::string_view digits = "0123456789") {
    const std::size_t size = std::min(rest.find_first_not_of(digits), rest.size());
    const auto value = unsigned_number<double>(rest.substr(0, size));
    rest.remove_prefix(size);
    return value && *value <= most ? value : std::nullopt;
  }

  std::optional<double> date() {
    const auto year = number(9999);
    const auto month = take("-/") ? number(12) : std::nullopt;
    const auto day = take("-/") ? number(31) : 1;
    if (!year || !month || !day) return std::nullopt;
    const auto found = std::chrono::year(static_cast<int>(*year)) / static_cast<int>(*month) /
                       static_cast<int>(*day);
    if (!found.ok()) return std::nullopt;
    return kSecondsInDay *
           static_cast<double>(std::chrono::sys_days(found).time_since_epoch().count());
  }

  std::optional<double> clock() {
    const auto hours = number(24);
    const auto minutes = take(":") ? number(59) : std::nullopt;
    const auto seconds = take(":") ? number(61, "0123456789.") : 0;
    if (!hours || !minutes || !seconds) return std::nullopt;
    return 3600 * *hours + 60 * *minutes + *seconds;
  }

  /// How far it is ahead of UTC.
  std::optional<double> zone() {
    if (rest == "Z" || rest == " UTC") rest = {};
    const double sign = rest.starts_with('-') ? -1 : 1;
    if (!take("+-")) return 0;
    const auto offset = clock();
    return offset ? std::optional(sign * *offset) : std::nullopt;
  }

  std::string_view rest;
};

/// Of a date such as 31/01/2020, whose month is its part number `month`.
std::optional<double> seconds_with_year_last(std::string_view text, int month) {
  std::array<std::string_view, 2> parts;
  for (std::string_view& part : parts) {
    const auto end = text.find_first_of("/.-");
    if (end == std::string_view::npos) return std::nullopt;
    part = text.substr(0, end);
    text.remove_prefix(end + 1);
  }
  if (text.size() < 4) return std::nullopt;
  return seconds_in(fmt::format("{}-{}-{}{}", text.substr(0, 4), parts.at(month),
                                parts.at(1 - month), text.substr(4)));
}

}  // namespace

std::optional<double> seconds_in(std::string_view text) {
  DateText reader{text};
  const bool has_date = text.find_first_of("-/") == 4;
  const auto date = has_date ? reader.date() : 0;
  const auto clock = !has_date || reader.take(" T") ? reader.clock() : 0;
  const auto zone = reader.zone();
  if (!date || !clock || !zone || !reader.rest.empty()) return std::nullopt;
  return *date + *clock - *zone;
}

std::vector<std::vector<double>> readings_as_dates(const std::vector<std::string>& labels) {
  std::vector<std::vector<double>> readings;
  for (const int month : {-1, 0, 1}) {
    std::vector<double> times;
    for (const std::string& label : labels) {
      const auto time = month < 0 ? seconds_in(label) : seconds_with_year_last(label, month);
      if (!time) break;
      times.push_back(*time);
    }
    if (times.size() == labels.size()) readings.push_back(std::move(times));
  }
  return readings;
}

}  // namespace blockggm
