#include "io/table/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

namespace blockggm {
namespace {

/// The cells that speak for each decimal mark.
struct DecimalVotes {
  int point = 0;
  int comma = 0;
  int like_thousands_point = 0;      // 1.234
  std::string like_thousands_comma;  // The first such as 1,234.

  void add(const std::string& cell) {
    if (cell.find_first_of(".,") == std::string::npos) return;
    const bool with_point = parse_number(cell, '.', true).has_value();
    const bool with_comma = parse_number(cell, ',', true).has_value();
    if (with_point != with_comma) ++(with_point ? point : comma);
    if (!with_point || !with_comma) return;
    if (cell.find('.') != std::string::npos) {
      ++like_thousands_point;
    } else if (like_thousands_comma.empty()) {
      like_thousands_comma = cell;
    }
  }
};

}  // namespace

void require_width(const TableRecord& record, int width, const RecordSource& source,
                   const std::string& remedy) {
  if (has_width(record, width)) return;
  throw Refusal("bad-row",
                fmt::format("{}: it has {}, but the other rows have {}", source.place(record.line),
                            counted(std::ssize(record.fields), "field"), width),
                remedy);
}

bool is_monotone(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()) == values.end() ||
         std::adjacent_find(values.begin(), values.end(), std::less_equal<>()) == values.end();
}

bool is_evenly_spaced(const std::vector<double>& values) {
  for (std::size_t j = 2; j < values.size(); ++j) {
    const double step = values[1] - values[0];
    if (!(std::abs(values[j] - values[j - 1] - step) < 0.01 * std::abs(step))) return false;
  }
  return true;
}

int usual_width(TableSample sample) {
  std::map<std::size_t, int> votes;
  std::size_t best = sample.front().fields.size();
  for (const TableRecord& record : sample) {
    const std::size_t width = record.fields.size();
    const std::size_t numbers =
        std::count_if(record.fields.begin(), record.fields.end(), is_any_number);
    votes[width] += 2 * numbers > width ? 3 : numbers > 0 ? 2 : 1;
    if (votes[width] > votes[best]) best = width;
  }
  return static_cast<int>(best);
}

int field_with_most(const NameIndex& known, TableSample records) {
  std::vector<std::set<int>> found;
  for (const TableRecord& record : records) {
    found.resize(std::max(found.size(), record.fields.size()));
    for (std::size_t j = 0; j < record.fields.size(); ++j) {
      if (const auto position = known.find(record.fields[j])) found[j].insert(*position);
    }
  }
  return static_cast<int>(std::ranges::max_element(found, {}, &std::set<int>::size) -
                          found.begin());
}

CellParser detect_cell_parser(TableSample sample, const TableOptions& options,
                              const std::string& name) {
  if (options.decimal && !options.tentative) return {*options.decimal, true, options.missing};
  DecimalVotes votes;
  for (const TableRecord& record : sample) {
    for (const std::string& cell : record.fields) votes.add(std::string(without_stars(cell)));
  }
  char mark = votes.comma > votes.point ? ',' : '.';
  if (votes.comma == 0 && votes.point == 0 && votes.like_thousands_point == 0) {
    if (options.delimiter == ';' || !votes.like_thousands_comma.empty()) {
      mark = options.decimal.value_or(',');
    }
    if (!votes.like_thousands_comma.empty() && options.delimiter != ';' && !options.decimal) {
      throw Refusal(
          "unclear-decimal",
          fmt::format("{}: the comma in {} may be a decimal mark or a thousands separator", name,
                      in_quotes(votes.like_thousands_comma)),
          "give `decimal=comma` or `decimal=point`");
    }
  }
  return {mark, options.decimal == mark, options.missing};
}

bool ColumnProfile::is_integer() const {
  return texts == 0 && !numbers.empty() &&
         std::all_of(numbers.begin(), numbers.end(), [](double x) { return x == std::floor(x); });
}

bool ColumnProfile::is_rising() const {
  return is_integer() && static_cast<int>(numbers.size()) == rows && is_monotone(numbers) &&
         numbers.front() <= numbers.back();
}

bool ColumnProfile::is_counter() const {
  return is_rising() && numbers.back() - numbers.front() == rows - 1;
}

bool ColumnProfile::is_ordered() const {
  return rows > 1 && static_cast<int>(numbers.size()) == rows && is_monotone(numbers);
}

bool ColumnProfile::has_repeats() const {
  return static_cast<int>(words.size()) < texts ||
         std::set<double>(numbers.begin(), numbers.end()).size() < numbers.size();
}

std::vector<ColumnProfile> profile_columns(TableSample sample, int width,
                                           const CellParser& parser) {
  std::vector<const TableRecord*> rows;
  for (const TableRecord& record : sample) {
    if (has_width(record, width)) rows.push_back(&record);
  }
  std::vector<ColumnProfile> profiles(width);
  for (int column = 0; column < width; ++column) {
    ColumnProfile& profile = profiles[column];
    std::set<std::string_view> seen;
    for (const TableRecord* record : rows) {
      const std::string& text = record->fields[column];
      const Cell cell = parser.parse(text);
      ++profile.rows;
      profile.empty += text.empty() ? 1 : 0;
      if (cell.kind == CellKind::kNumber) profile.numbers.push_back(cell.value);
      if (cell.kind != CellKind::kText) continue;
      ++profile.texts;
      if (seen.insert(text).second) profile.words.push_back(text);
    }
  }
  return profiles;
}

}  // namespace blockggm
