#include "core/base/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace blockggm {
namespace {

/// Beyond `longest` bytes it loses its middle, for long names mostly differ at one end.
std::string quoted_within(std::string_view text, std::size_t longest) {
  const auto letter_from = [text](std::size_t place) {
    while (place < text.size() && (text[place] & 0xC0) == 0x80) ++place;
    return place;
  };
  std::string shown(text);
  if (text.size() > longest) {
    const std::size_t cut = letter_from(longest / 2);
    shown.replace(cut, letter_from(text.size() - longest / 2) - cut, "...");
  }
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; },
      '?');
  return '\'' + shown + '\'';
}

}  // namespace

std::string in_quotes(std::string_view text) {
  return quoted_within(text, 120);
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t kMost = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), kMost); ++i) {
    if (i > 0) text += ", ";
    text += items[i];
  }
  if (items.size() > kMost) text += fmt::format(" and {} more", items.size() - kMost);
  return text;
}

std::string listed_in_quotes(std::vector<std::string> names) {
  constexpr std::size_t kLongestName = 2000;  // For those that would otherwise look alike.
  std::map<std::string, std::set<std::string>> by_look;
  for (const std::string& name : names) by_look[in_quotes(name)].insert(name);
  for (std::string& name : names)
    name =
        by_look[in_quotes(name)].size() > 1 ? quoted_within(name, kLongestName) : in_quotes(name);
  return listed(names);
}

std::string columns_are(const std::vector<std::string>& names) {
  const bool is_one = names.size() == 1;
  return (is_one ? "column " : "columns ") + listed_in_quotes(names) + (is_one ? " is" : " are");
}

std::string counted(long long number, std::string_view noun) {
  std::string digits = std::to_string(number);
  for (auto place = std::ssize(digits) - 3; number >= 10'000 && place > 0; place -= 3) {
    digits.insert(digits.begin() + place, ',');
  }
  return fmt::format("{} {}{}", digits, noun, number == 1 ? "" : "s");
}

}  // namespace blockggm
