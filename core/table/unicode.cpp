#include "core/table/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

namespace blockggm {
namespace {

const utf8proc_uint8_t* utf8_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

/// Text that is not valid UTF-8, or far too long for a name or number, is left as it is.
std::string normalised_text(std::string_view text, int options) {
  constexpr std::size_t kLongest = 4096;  // Ordering a run of accents takes quadratic time.
  if (text.size() > kLongest) return std::string(text);
  utf8proc_uint8_t* mapped = nullptr;
  const auto size =
      utf8proc_map(utf8_bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &mapped,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::size_t valid_utf8_prefix(std::string_view text) {
  std::string_view rest = is_ascii(text) ? "" : text;
  while (!rest.empty()) {
    utf8proc_int32_t letter = 0;
    const auto length =
        utf8proc_iterate(utf8_bytes(rest), static_cast<utf8proc_ssize_t>(rest.size()), &letter);
    if (length <= 0) break;
    rest.remove_prefix(length);
  }
  return text.size() - rest.size();
}

std::string composed(std::string_view text) {
  return is_ascii(text) ? std::string(text) : normalised_text(text, 0);
}

std::string folded(std::string_view text) {
  return normalised_text(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
}

std::string loose_name(std::string_view name) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  std::string key;
  bool after_gap = false;
  for (const char letter : folded(name)) {
    const bool is_gap = letter == ' ' || letter == '.' || letter == '_';
    // 1.5 is not 15.
    if (after_gap && is_digit(letter) && !key.empty() && is_digit(key.back())) key += '.';
    if (!is_gap) key += letter;
    after_gap = is_gap;
  }
  return key;
}

}  // namespace blockggm
