#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <string_view>

// Numbers in settings, which are finite and never negative.

namespace blockggm {

/// Nothing unless all of `text` is such a number.
template <class Number>
std::optional<Number> unsigned_number(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || text.front() == '-') return {};
  if (!std::isfinite(static_cast<double>(value))) return {};
  return value;
}

/// The same for a whole number, which may also be written as 1e6.
template <class Integer>
std::optional<Integer> whole_number(std::string_view text) {
  if (const auto value = unsigned_number<Integer>(text)) return value;
  const double largest = std::min(static_cast<double>(std::numeric_limits<Integer>::max()), 0x1p53);
  const auto real = unsigned_number<double>(text);
  if (!real || *real != std::floor(*real) || *real >= largest) return {};
  return static_cast<Integer>(*real);
}

/// From true, yes, on or 1, and their opposites.
inline std::optional<bool> truth_value(std::string_view text) {
  if (text == "true" || text == "yes" || text == "on" || text == "1") return true;
  if (text == "false" || text == "no" || text == "off" || text == "0") return false;
  return {};
}

}  // namespace blockggm
