#include "io/table/delimited/delimiter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/table/unicode.hpp"
#include "io/table/delimited/fields.hpp"
#include "io/table/text/cells.hpp"

namespace blockggm {
namespace {

/// The share of the fields that are numbers, or −1 if the delimiter is absent from most lines.
double delimiter_score(std::span<const std::string_view> lines, char delimiter,
                       CellContent content) {
  std::size_t split = 0;
  double fields = 0;
  double numbers = 0;
  TableRecord record;
  for (const std::string_view line : lines) {
    split_fields(line, delimiter, record);
    split += record.fields.size() > 1 ? 1 : 0;
    for (const std::string& field : record.fields) {
      fields += 1;
      numbers +=
          is_missing_mark(field) || is_dash(field) || is_any_number(without_stars(field)) ? 1 : 0;
    }
  }
  if (delimiter != kNoDelimiter && 2 * split < lines.size()) return -1;
  return content == CellContent::kNumbers ? numbers / fields : 0;
}

/// Whether every line has as many tabs, and several.
bool are_tabs_regular(std::span<const std::string_view> lines) {
  const auto tabs = std::ranges::count(lines.front(), '\t');
  return tabs > 1 && std::ranges::all_of(lines, [tabs](std::string_view line) {
           return std::ranges::count(line, '\t') == tabs;
         });
}

/// Whether lines such as 1,5 are one column with decimal commas: the user says so, or the first
/// line has no comma.
bool is_column_of_decimals(std::span<const std::string_view> lines, const TableOptions& options) {
  const auto is_decimal = [](std::string_view line) {
    return is_missing_mark(trimmed(line)) || parse_number(trimmed(line), ',').has_value();
  };
  const auto lacks_comma = [](std::string_view line) { return line.find(',') == line.npos; };
  return std::all_of(lines.begin() + 1, lines.end(), is_decimal) &&
         ((options.decimal == ',' && is_decimal(lines.front())) || lacks_comma(lines.front()));
}

}  // namespace

char detect_delimiter(std::span<const std::string_view> lines, const TableOptions& options,
                      CellContent content) {
  constexpr std::size_t kJudged = 50;
  if (lines.empty()) return ',';
  // Titles and names are at the top, and say little of the delimiter.
  const auto judged = lines.last(std::min(kJudged, (lines.size() + 1) / 2));
  char best = kNoDelimiter;
  double best_score = -1;
  for (const char delimiter :
       {options.delimiter.value_or('\t'), '\t', ';', ',', '|', ' ', kNoDelimiter}) {
    double score = delimiter_score(judged, delimiter, content);
    if (delimiter == ' ' && best_score >= 0 && score < 0.5) score = -1;  // Spaces within text.
    // Labels such as "jar 7" would pass for one more column of numbers.
    if (delimiter == ' ' && best == '\t' && best_score >= 0.5 && are_tabs_regular(judged))
      score = -1;
    if (score > best_score) {
      best = delimiter;
      best_score = score;
    }
  }
  const bool may_be_decimal = best == ',' && content == CellContent::kNumbers;
  return may_be_decimal && is_column_of_decimals(lines, options) ? kNoDelimiter : best;
}

std::string delimiter_format(char delimiter) {
  for (const auto& [word, sign] : mark_names()) {
    if (sign == delimiter) return word + "-separated";
  }
  return delimiter == kNoDelimiter ? "one column" : fmt::format("separated by '{}'", delimiter);
}

}  // namespace blockggm
