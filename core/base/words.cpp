#include "core/base/words.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace blockggm {

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::size_t end = std::min(text.size(), kLongest);
  while (end < text.size() && (text[end] & 0xC0) == 0x80) ++end;  // Keep the last letter whole.
  std::string shown(text.substr(0, end));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; },
      '?');
  return fmt::format("'{}{}'", shown, end < text.size() ? "..." : "");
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
  for (std::string& name : names) name = in_quotes(name);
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
