#include "io/table/text/cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kDigits = "0123456789";

template <class Range, class Value>
bool is_one_of(const Range& range, const Value& value) {
  return std::ranges::count(range, value) > 0;
}

/// A number as C writes it.
std::optional<double> parse_plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec == std::errc::invalid_argument || result.ptr != end || std::isnan(value)) {
    return std::nullopt;
  }
  if (result.ec == std::errc::result_out_of_range) {
    return std::strtod(std::string(text).c_str(), nullptr);  // Zero or an infinity.
  }
  return value;
}

/// Removes the thousands separators from the whole part of `text`, if they are regular.
void remove_thousands(std::string& text, char decimal, bool is_mark_certain) {
  const std::size_t start = text.find_first_not_of("+-");
  const std::size_t first = text.find_first_not_of(kDigits, start);
  if (first == std::string::npos || first == start || first > start + 3 || text[start] == '0') {
    return;
  }
  const char separator = text[first];
  const bool is_other_mark = separator == (decimal == '.' ? ',' : '.');
  if (!is_other_mark && separator != '\'' && separator != '\x01') return;
  std::size_t end = first;
  while (end < text.size() && text[end] == separator &&
         std::min(text.find_first_not_of(kDigits, end + 1), text.size()) == end + 4) {
    end += 4;
  }
  const bool is_whole = end == text.size();
  if (!is_whole && (text[end] != decimal || text.find(separator, end) != std::string::npos)) return;
  if (is_other_mark && is_whole && end == first + 4 && !is_mark_certain) return;
  std::erase(text, separator);
}

/// Spells typographic signs, digits and spaces in ASCII. A no-break or thin space becomes \x01, for
/// unlike a plain space it can only be a thousands separator.
std::string ascii_spelling(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::size_t length = 3;
    if (text.starts_with("\u2212") || text.starts_with("\u2013") || text.starts_with("\uFF0D")) {
      plain += '-';
    } else if (text.starts_with("\u202F") || text.starts_with("\u2009")) {
      plain += '\x01';
    } else if (text.starts_with("\u00A0")) {
      plain += '\x01';
      length = 2;
    } else if (text.starts_with("\xEF\xBC")) {  // Full-width forms.
      plain += folded(text.substr(0, length));
    } else {
      plain += text.front() == 'D' || text.front() == 'd' ? 'e' : text.front();  // Fortran's 1D-3.
      length = 1;
    }
    text.remove_prefix(std::min(length, text.size()));
  }
  return plain;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char decimal, bool is_mark_certain) {
  if (decimal == '.') {
    if (const auto value = parse_plain_number(text)) return value;
  }
  const std::size_t fortran = text.find_first_of("Dd");
  if (fortran != std::string_view::npos && text.find_first_of("+-", fortran) != fortran + 1) {
    return std::nullopt;
  }
  std::string plain = ascii_spelling(text);
  remove_thousands(plain, decimal, is_mark_certain);
  if (decimal == ',') {
    if (plain.find('.') != std::string::npos) return std::nullopt;
    std::replace(plain.begin(), plain.end(), ',', '.');
  }
  return parse_plain_number(plain);
}

bool is_any_number(std::string_view text) {
  return parse_number(text, '.') || parse_number(text, ',');
}

bool is_missing_mark(std::string_view text) {
  constexpr std::array<std::string_view, 12> kMarks{"",    "NA",  "NaN",  "nan",  "-nan", "NAN",
                                                    "N/A", "n/a", "#N/A", "<NA>", "NULL", "null"};
  return is_one_of(kMarks, text);
}

bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array<std::string_view, 9> kErrors{"#DIV/0!", "#VALUE!", "#REF!",
                                                    "#NUM!",   "#NAME?",  "#NULL!",
                                                    "#SPILL!", "#CALC!",  kUncalculated};
  return is_one_of(kErrors, text);
}

bool is_decorated_number(std::string_view text) {
  const std::size_t first = text.find_first_of(kDigits);
  if (first == std::string_view::npos) return false;
  const std::size_t end = text.find_last_of(kDigits) + 1;
  const std::string_view digits = text.substr(first, end - first);
  if (digits.find_first_not_of("0123456789.,' ") != std::string_view::npos) return false;
  if (std::count(digits.begin(), digits.end(), '.') == 2 && !is_any_number(digits)) return false;
  const std::string_view before = text.substr(0, first);
  const std::string_view after = text.substr(end);
  if (trimmed(after).find(' ') != after.npos) return false;  // "5 mg dose" is a label.
  const bool is_signed = before.find_first_not_of("$€£¥<>~≈≤≥(+-−. ") == std::string_view::npos;
  const bool is_fraction = digits.find_first_of(".,") != std::string_view::npos;
  return is_signed && (is_fraction || after.find_first_of(" %)-*$€£") == 0 || after.empty());
}

std::string_view without_stars(std::string_view text) {
  constexpr std::array<std::string_view, 8> kStars{"*", " ", "†", "‡", "∗", "⁎", "ᵃ", "ᵇ"};
  for (std::size_t size = text.npos; text.size() < size;) {
    size = text.size();
    for (const std::string_view star : kStars) {
      if (text.ends_with(star)) text.remove_suffix(star.size());
    }
  }
  return text;
}

bool is_dash(std::string_view text) {
  constexpr std::array<std::string_view, 10> kDashes{"-", "--", "---", "–", "—",
                                                     "−", "‐",  "―",   ".", "_"};
  return is_one_of(kDashes, text);
}

CellParser::CellParser(char decimal, bool is_mark_certain, const std::vector<std::string>& missing)
    : decimal_(decimal), is_mark_certain_(is_mark_certain) {
  for (const std::string& mark : missing) add_mark(mark);
}

void CellParser::add_mark(const std::string& mark) {
  missing_.push_back(mark);
  if (const auto value = parse_plain_number(mark)) missing_values_.push_back(*value);
}

Cell CellParser::parse(std::string_view text) const {
  if (is_one_of(missing_, text)) return {};
  std::optional<double> value = parse_number(text, decimal_, is_mark_certain_);
  if (value && is_one_of(missing_values_, *value)) return {};
  if (words_ && (reads_only_words_ || !value)) value = words_(text);
  if (value) return {CellKind::kNumber, *value};
  return {is_missing_mark(text) ? CellKind::kMissing : CellKind::kText};
}

}  // namespace blockggm
