#include "io/table/delimited/delimiter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/table/levels.hpp"
#include "core/table/unicode.hpp"
#include "io/table/delimited/fields.hpp"
#include "io/table/text/cells.hpp"

namespace blockggm {
namespace {

/// What a delimiter makes of some lines.
struct Splitting {
  Splitting(std::span<const std::string_view> lines, char sign, CellContent content)
      : delimiter(sign) {
    std::map<std::size_t, std::size_t> widths;
    double fields = 0;
    double numbers = 0;
    TableRecord record;
    for (const std::string_view line : lines) {
      split_fields(line, delimiter, record);
      ++widths[record.fields.size()];
      for (const std::string& field : record.fields) {
        fields += 1;
        const bool is_value =
            is_missing_mark(field) || is_dash(field) || is_any_number(without_stars(field)) ||
            (field.find_first_of(",;\t|") == field.npos && number_of_answer(field));
        numbers += is_value ? 1 : 0;
        leaves_tabs = leaves_tabs || (record.quoted == 0 && field.find('\t') != field.npos);
        leaves_commas = leaves_commas || (!is_value && field.find(',') != field.npos);
      }
    }
    if (delimiter != kNoDelimiter && 2 * widths[1] > lines.size()) return;
    score = content == CellContent::kNumbers ? numbers / fields : 0;
    for (const auto& [width, times] : widths) {
      if (10 * times >= 9 * lines.size() && (numbers > 0 || content == CellContent::kText))
        regular_width = width;
    }
  }

  /// Whether `other` only splits what stands within these cells: lists, or labels such as "jar 7".
  bool rules_out(const Splitting& other) const {
    if (other.delimiter == ' ' && score >= 0 && other.score < 0.5) return true;
    if (regular_width < 2 || delimiter == ' ' || other.delimiter == '\t') return false;
    if (other.delimiter == ' ')
      return score >= 0.5 && (other.regular_width == 0 || (delimiter == '\t' && regular_width > 2));
    if (delimiter != ',' && other.delimiter == ',' && !leaves_commas) return true;
    return other.regular_width == 0 || (delimiter == '\t' && other.leaves_tabs);
  }

  char delimiter;
  double score =
      -1;  // The share of the fields that are numbers, or −1 if most lines have only one.
  std::size_t regular_width = 0;  // The number of fields that nearly all lines have, if any.
  bool leaves_tabs = false;
  bool leaves_commas = false;  // Other than those within numbers.
};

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
  std::vector<Splitting> ways;
  for (const char delimiter :
       {options.delimiter.value_or('\t'), '\t', ';', ',', '|', ' ', kNoDelimiter})
    ways.emplace_back(judged, delimiter, content);
  char best = kNoDelimiter;
  double best_score = -1;
  for (const Splitting& way : ways) {
    const auto rules_it_out = [&](const Splitting& rival) {
      return rival.delimiter != way.delimiter && rival.delimiter != kNoDelimiter &&
             rival.rules_out(way);
    };
    if (way.score <= best_score || std::ranges::any_of(ways, rules_it_out)) continue;
    best = way.delimiter;
    best_score = way.score;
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
