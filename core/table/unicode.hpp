#pragma once

#include <string>
#include <string_view>

namespace blockggm {

inline bool is_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

/// `text` without the spaces, tabs and no-break spaces at its ends.
std::string_view trimmed(std::string_view text);

/// The length of the longest start of `text` that is valid UTF-8.
std::size_t valid_utf8_prefix(std::string_view text);

/// `text` with accents joined to their letters (NFC), so that names that look alike are equal.
std::string composed(std::string_view text);

/// `text` in lower case with typographic variants, such as full-width digits, made plain (NFKC).
std::string folded(std::string_view text);

/// A name folded and without spaces, dots and underscores: equal for "Sepal length" and
/// "sepal.length".
std::string loose_name(std::string_view name);

}  // namespace blockggm
