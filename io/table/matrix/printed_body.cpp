#include "io/table/matrix/printed_body.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/matrix.hpp"
#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/sample.hpp"

namespace blockggm {
namespace {

/// What papers print beside their correlations.
bool is_descriptive(const std::string& name) {
  static const std::set<std::string> kNames{
      "m", "mean",  "means", "sd",  "stddev", "standarddeviation", "n",        "α",  "alpha",
      "ω", "omega", "min",   "max", "skew",   "skewness",          "kurtosis", "cr", "ave"};
  return kNames.contains(loose_name(name));
}

/// Whether it has 1, 2, 3, ... and no other numbers.
bool numbers_the_columns(const PrintedRow& row) {
  int number = 0;
  for (const std::string& field : row.fields) {
    if (is_ordinal(field, number + 1)) {
      ++number;
    } else if (is_any_number(without_stars(field))) {
      return false;
    }
  }
  return number > (row.words > 0 || row.is_indented ? 1 : 2);
}

bool starts_with_word(const PrintedRow& row, std::string_view word) {
  const std::string label = folded(row.label);
  return label.starts_with(word) && label.find_first_of(" .:", word.size()) == word.size();
}

class BodyFinder {
 public:
  BodyFinder(std::vector<PrintedRow> lines, bool is_spaced)
      : lines_(std::move(lines)), is_spaced_(is_spaced) {}

  PrintedBody find(std::vector<std::string>& skipped) {
    const auto has_numbers = [](const PrintedRow& row) { return !row.entries.empty(); };
    const auto numbering = std::ranges::find_if(lines_, numbers_the_columns);
    const bool is_numbered = numbering != lines_.end() && numbering - lines_.begin() < 5;
    const auto top = is_numbered ? numbering + 1 : lines_.begin();
    const auto first = std::find_if(top, lines_.end(), has_numbers);
    PrintedBody body;
    if (first == lines_.end()) return body;
    const PrintedRow* header = is_numbered ? &*numbering : nullptr;
    for (auto row = top; row != first; ++row) {
      const bool is_header = !is_numbered && is_header_above(*row, *first);
      if (is_header) header = &*row;
      body.above = is_header ? std::nullopt : std::optional(row->label);
    }
    for (auto row = first; row != lines_.end(); ++row) {
      if (has_numbers(*row)) {
        if (!is_descriptive(row->label)) body.below.reset();
        body.rows.push_back(std::move(*row));
      } else if (!body.below) {
        body.below = row->label;
      }
    }
    drop_descriptive_rows(body, skipped);
    if (header != nullptr) read_header(*header, is_numbered, body, skipped);
    if (header != nullptr && !is_numbered) return body;
    body.header.clear();
    return body;
  }

 private:
  bool is_header_above(const PrintedRow& row, const PrintedRow& first) const {
    if (row.words < 2 || row.has_dash) return false;
    if (!is_spaced_ || first.label.empty()) return true;
    return std::ranges::count(row.fields, first.fields[first.words > 1 ? 1 : 0]) > 0 &&
           row.words > first.words + (first.entries.size() > 1 ? 1 : 0);
  }

  /// M and N may be variables, but not with SD beside them.
  static void drop_descriptive_rows(PrintedBody& body, std::vector<std::string>& skipped) {
    auto first = body.rows.end();
    while (first != body.rows.begin() && is_descriptive(std::prev(first)->label)) --first;
    if (std::all_of(first, body.rows.end(),
                    [](const PrintedRow& row) { return row.label.size() == 1; }))
      return;
    for (auto row = first; row != body.rows.end(); ++row) skipped.push_back(row->label);
    body.rows.erase(first, body.rows.end());
  }

  /// Takes the columns of means and the like out of the header and the rows.
  void read_header(const PrintedRow& header, bool is_numbered, PrintedBody& body,
                   std::vector<std::string>& skipped) {
    std::set<std::string> labels{body.above.value_or(""), body.below.value_or("")};
    for (const PrintedRow& row : body.rows) labels.insert(row.label);
    const bool has_labels = !body.rows.empty() && !body.rows.back().label.empty();
    const auto is_aside = [&](const std::string& name) {
      return is_descriptive(name) && (is_numbered || (has_labels && !labels.contains(name)));
    };
    body.has_empty_corner = header.is_indented;
    int before = 0;
    int after = 0;
    for (const std::string& name : header.fields) {
      if (!is_aside(name)) {
        if (!is_numbered || is_ordinal(name, count(body.header) + 1))
          body.header.push_back(composed(name));
        continue;
      }
      skipped.push_back(name);
      ++(count(body.header) < 2 ? before : after);
    }
    std::vector<PrintedRow> rows;
    for (PrintedRow& row : body.rows) {
      std::vector<PrintedRow::Entry>& entries = row.entries;
      entries.erase(entries.begin(), entries.begin() + std::min(before, count(entries)));
      entries.resize(std::max(0, count(entries) - after));
      if (!entries.empty()) {
        rows.push_back(std::move(row));
      } else {
        (rows.empty() ? body.above : body.below) = row.label;
      }
    }
    body.rows = std::move(rows);
  }

  std::vector<PrintedRow> lines_;
  bool is_spaced_;
};

}  // namespace

PrintedBody read_printed_body(RecordSource& source, Findings& findings) {
  const std::string& file = source.name();
  const CellParser parser = detect_cell_parser(source.sample(), source.options(), file);
  const bool is_spaced = source.options().delimiter == ' ';
  std::vector<PrintedRow> lines;
  std::size_t cells = 0;
  for (TableRecord record; source.next(record);) {
    PrintedRow row(record, is_spaced, parser);
    if (cells == 0 && starts_with_word(row, "table")) continue;
    if (cells > 0 && (starts_with_word(row, "note") || starts_with_word(row, "notes") ||
                      record.fields[0].starts_with('*') || record.fields[0].starts_with("†"))) {
      break;
    }
    cells += row.entries.size();
    if (count(lines) > 2 * kMaxVariables || cells > std::size_t{kMaxVariables} * kMaxVariables) {
      throw Refusal("too-many-variables", fmt::format("{} is larger than the limit of {} variables",
                                                      file, kMaxVariables));
    }
    lines.push_back(std::move(row));
  }
  std::vector<std::string> skipped;
  PrintedBody body = BodyFinder(std::move(lines), is_spaced).find(skipped);
  if (!skipped.empty())
    findings.push_back(
        note("left-out", file + ": skipped " + listed_in_quotes(skipped) + " beside the matrix"));
  return body;
}

}  // namespace blockggm
