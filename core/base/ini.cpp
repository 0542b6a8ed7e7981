#include "core/base/ini.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/base/error.hpp"
#include "core/base/numbers.hpp"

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

/// `text` up to the ';' that follows its first character and a blank.
std::string without_spaced_comment(std::string_view text) {
  return std::string(trim_blanks(text.substr(0, std::min(text.find(" ;"), text.find("\t;")))));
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
  const auto value = whole_number<std::int64_t>(text);
  if (!value || *value < least || *value > most) {
    fail(fmt::format("expected a whole number from {} to {}", least, most));
  }
  return *value;
}

int IniValue::positive() const {
  return static_cast<int>(whole(1, 1'000'000'000));
}

double IniValue::above(double bound) const {
  const double value = unsigned_number<double>(text).value_or(bound);
  if (value <= bound) fail(fmt::format("expected a number above {}", bound));
  return value;
}

double IniValue::probability() const {
  const double value = unsigned_number<double>(text).value_or(-1);
  if (!(value >= 0 && value <= 1)) fail("expected a number from 0 to 1");
  return value;
}

double IniValue::fraction() const {
  const double value = unsigned_number<double>(text).value_or(-1);
  if (!(value > 0 && value < 1)) fail("expected a number above 0 and below 1");
  return value;
}

bool IniValue::truth() const {
  const auto value = truth_value(text);
  if (!value) fail("expected yes or no");
  return *value;
}

std::string IniSection::located(const std::string& text) const {
  return place_.empty() ? text : fmt::format("{}: [{}]: {}", place_, title_, text);
}

void IniSection::fail(const std::string& cause) const {
  throw InputError(located(cause));
}

std::optional<IniValue> IniSection::find(const std::string& key) {
  if (std::count(known_.begin(), known_.end(), key) == 0) known_.push_back(key);
  std::optional<IniValue> found;
  for (const IniValue& value : values_) {
    if (value.key != key) continue;
    if (found) value.fail("already set at " + found->place);
    found = value;
  }
  return found;
}

IniValue IniSection::require(const std::string& key) {
  const auto value = find(key);
  if (value) return *value;
  for (const IniValue& other : values_) {
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    if (std::ranges::equal(other.key, key, {}, lower, lower))
      other.fail(fmt::format("write the key as '{}'", key));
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
  std::vector<IniSection> sections;
  std::string title;
  int number = 0;
  for (std::string_view line : split_trimmed(text, "\n")) {
    const std::string place = fmt::format("{}:{}", file, ++number);
    const auto section = [&](const std::string& name) -> IniSection& {
      const auto found = std::ranges::find(sections, name, &IniSection::title);
      return found != sections.end() ? *found : sections.emplace_back(name, place);
    };
    if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
    line = trim_blanks(line.substr(0, line.find('#')));
    const std::string_view bare = trim_blanks(line.substr(0, line.find(';')));
    if (bare.empty()) continue;
    if (bare.front() == '[' && bare.back() == ']') {
      title = trim_blanks(bare.substr(1, bare.size() - 2));
      if (title.ends_with('.')) title.pop_back();
      section(title);
      continue;
    }
    const auto equals = bare.find('=');
    if (equals == bare.npos) throw InputError(place + ": expected '[section]' or 'key = value'");
    const std::string key(trim_blanks(bare.substr(0, equals)));
    const auto dot = title.empty() ? key.find('.') : key.npos;
    section(dot == key.npos ? title : key.substr(0, dot))
        .add({key.substr(dot + 1), std::string(trim_blanks(bare.substr(equals + 1))), place,
              without_spaced_comment(trim_blanks(line.substr(equals + 1)))});
  }
  return sections;
}

}  // namespace blockggm
