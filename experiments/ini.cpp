#include "experiments/ini.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <charconv>
#include <cmath>

#include "core/base/error.hpp"

namespace blockggm {
namespace {

std::string_view trim_blanks(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r") - first + 1);
}

std::vector<std::string_view> split_trimmed(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  while (true) {
    const auto end = text.find(separator);
    parts.push_back(trim_blanks(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + separator.size());
  }
}

template <class T>
std::optional<T> read_whole_text(const std::string& text) {
  T value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

}  // namespace

void IniValue::fail(const std::string& cause) const {
  if (place.empty()) throw InputError(fmt::format("--{} '{}': {}", key, text, cause));
  throw InputError(fmt::format("{}: {} = '{}': {}", place, key, text, cause));
}

std::vector<IniValue> IniValue::split(std::string_view separator) const {
  std::vector<IniValue> parts;
  for (const auto part : split_trimmed(text, separator)) {
    parts.push_back({key, std::string(part), place});
  }
  return parts;
}

std::int64_t IniValue::whole(std::int64_t least, std::int64_t most) const {
  const auto value = read_whole_text<std::int64_t>(text);
  if (!value || *value < least || *value > most) {
    fail(fmt::format("expected a whole number from {} to {}", least, most));
  }
  return *value;
}

int IniValue::positive() const {
  return static_cast<int>(whole(1, 1'000'000'000));
}

double IniValue::above(double bound) const {
  const double value = read_whole_text<double>(text).value_or(bound);
  if (!std::isfinite(value) || value <= bound)
    fail(fmt::format("expected a number above {}", bound));
  return value;
}

double IniValue::probability() const {
  const double value = read_whole_text<double>(text).value_or(-1);
  if (!(value >= 0 && value <= 1)) fail("expected a number from 0 to 1");
  return value;
}

double IniValue::fraction() const {
  const double value = read_whole_text<double>(text).value_or(-1);
  if (!(value > 0 && value < 1)) fail("expected a number above 0 and below 1");
  return value;
}

std::string IniSection::located(const std::string& text) const {
  return place_.empty() ? text : fmt::format("{}: [{}]: {}", place_, title_, text);
}

void IniSection::fail(const std::string& cause) const {
  throw InputError(located(cause));
}

void IniSection::add(IniValue value) {
  for (const IniValue& earlier : values_) {
    if (earlier.key == value.key) value.fail("already set at " + earlier.place);
  }
  values_.push_back(std::move(value));
}

std::optional<IniValue> IniSection::find(const std::string& key) {
  if (std::count(known_.begin(), known_.end(), key) == 0) known_.push_back(key);
  for (const IniValue& value : values_) {
    if (value.key == key) return value;
  }
  return std::nullopt;
}

IniValue IniSection::require(const std::string& key) {
  const auto value = find(key);
  if (value) return *value;
  for (const IniValue& other : values_) {
    if (boost::iequals(other.key, key)) other.fail(fmt::format("write the key as '{}'", key));
  }
  fail(fmt::format("'{}' is not given", key));
}

void IniSection::reject_unknown_keys() const {
  for (const IniValue& value : values_) {
    if (std::count(known_.begin(), known_.end(), value.key) > 0) continue;
    std::string names;
    for (const std::string& key : known_) names += (names.empty() ? "" : ", ") + key;
    value.fail(fmt::format("unknown key; [{}] takes {}", title_, names));
  }
}

std::vector<IniSection> parse_ini(std::string_view text, const std::string& file) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<IniSection> sections;
  int number = 0;
  for (std::string_view line : split_trimmed(text, "\n")) {
    const std::string place = fmt::format("{}:{}", file, ++number);
    line = trim_blanks(line.substr(0, line.find_first_of("#;")));
    if (line.empty()) continue;
    if (line.front() == '[' && line.back() == ']') {
      const std::string title(trim_blanks(line.substr(1, line.size() - 2)));
      const bool repeated = std::any_of(sections.begin(), sections.end(),
                                        [&](const auto& other) { return other.title() == title; });
      sections.emplace_back(title, place);
      if (repeated) sections.back().fail("the section appears twice");
      continue;
    }
    const auto equals = line.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(place + ": expected '[section]' or 'key = value'");
    }
    IniValue value{std::string(trim_blanks(line.substr(0, equals))),
                   std::string(trim_blanks(line.substr(equals + 1))), place};
    if (sections.empty()) value.fail("it comes before any [section]");
    sections.back().add(std::move(value));
  }
  return sections;
}

}  // namespace blockggm
