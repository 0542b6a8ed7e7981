#include "drivers/cli/values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <string_view>

#include "core/base/error.hpp"
#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

template <class Integer>
Integer parse_whole(const std::string& text) {
  if (const auto value = whole_number<Integer>(text)) return *value;
  throw InputError(fmt::format("'{}' is not a whole number from 0 to {}", text,
                               std::numeric_limits<Integer>::max()));
}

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

void parse_value(const std::string& text, std::string& value) {
  value = text;
}

void parse_value(const std::string& text, std::filesystem::path& value) {
  if (text.empty()) throw InputError("the path is empty");
  value = text;
}

void parse_value(const std::string& text, bool& value) {
  const auto truth = text.empty() ? true : truth_value(text);
  if (!truth) throw InputError(fmt::format("'{}' is not true or false", text));
  value = *truth;
}

void parse_value(const std::string& text, int& value) {
  value = parse_whole<int>(text);
}

void parse_value(const std::string& text, std::int64_t& value) {
  value = parse_whole<std::int64_t>(text);
}

void parse_value(const std::string& text, std::uint64_t& value) {
  value = parse_whole<std::uint64_t>(text);
}

void parse_value(const std::string& text, double& value) {
  const auto number = unsigned_number<double>(text);
  if (!number) throw InputError(fmt::format("'{}' is not a finite number of 0 or more", text));
  value = *number;
}

void parse_value(const std::string& text, Duration& value) {
  const auto seconds =
      text.find(':') == std::string::npos ? seconds_with_unit(text) : clock_seconds(text);
  if (!seconds || *seconds <= 0) {
    throw InputError(
        fmt::format("'{}' is not a positive duration such as 90s, 10m, 2h or 01:30:00", text));
  }
  value.seconds = *seconds;
}

std::string show_value(const std::string& value) {
  return value;
}

std::string show_value(const std::filesystem::path& value) {
  return value.string();
}

std::string show_value(bool value) {
  return value ? "true" : "false";
}

std::string show_value(int value) {
  return std::to_string(value);
}

std::string show_value(std::int64_t value) {
  return std::to_string(value);
}

std::string show_value(std::uint64_t value) {
  return std::to_string(value);
}

std::string show_value(double value) {
  return fmt::format("{}", value);
}

std::string show_value(Duration value) {
  if (value.seconds < 9.95) return fmt::format("{:.2g}s", value.seconds);
  const std::int64_t seconds = std::llround(std::min(value.seconds, 1e15));
  const auto two_units = [](std::int64_t amount, int ratio, char large, char small) {
    if (amount % ratio == 0) return fmt::format("{}{}", amount / ratio, large);
    return fmt::format("{}{} {:02}{}", amount / ratio, large, amount % ratio, small);
  };
  if (seconds < 60) return fmt::format("{}s", seconds);
  if (seconds < 3600) return two_units(seconds, 60, 'm', 's');
  if (seconds < 86400) return two_units(seconds / 60, 60, 'h', 'm');
  return two_units(seconds / 3600, 24, 'd', 'h');
}

std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> items;
  for (std::size_t start = 0; start <= text.size();) {
    const auto stop = std::min(text.find(',', start), text.size());
    std::string& item = items.emplace_back(text.substr(start, stop - start));
    item.erase(0, item.find_first_not_of(' '));
    item.erase(item.find_last_not_of(' ') + 1);
    if (item.empty()) throw InputError(fmt::format("the list '{}' has an empty item", text));
    start = stop + 1;
  }
  return items;
}

}  // namespace blockggm
