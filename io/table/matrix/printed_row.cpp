#include "io/table/matrix/printed_row.hpp"

#include <cmath>

#include "core/base/matrix.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {

PrintedRow::PrintedRow(const TableRecord& record, bool is_spaced, const CellParser& parser)
    : line(record.line), is_indented(record.fields.front().empty()) {
  for (int field = 0; field < record.filled(); ++field) {
    const std::string& whole = record.fields[field];
    std::string_view text = without_stars(whole);
    if (text.empty()) continue;
    const bool is_bracketed = text.size() > 2 && ((text.starts_with('(') && text.ends_with(')')) ||
                                                  (text.starts_with('[') && text.ends_with(']')));
    if (is_bracketed) text = text.substr(1, text.size() - 2);
    const Cell cell = parser.parse(text);
    if (cell.kind == CellKind::kNumber && std::isfinite(cell.value)) {
      entries.push_back({cell.value, field, is_bracketed});
    } else if (cell.kind == CellKind::kMissing || is_dash(text)) {
      has_dash = true;
    } else if (entries.empty() ||
               (fields.size() == 1 && entries[0].value == std::floor(entries[0].value))) {
      // A whole number in front of the words is the label's own.
      if (!entries.empty()) label = fields.front();
      entries.clear();
      has_dash = has_dash && !is_spaced;
      label += (label.empty() ? "" : " ") + composed(whole);
      ++words;
    } else if (stray_text.empty()) {
      stray_text = whole;
    }
    if (entries.size() <= 2 || entries.back().value == entries[entries.size() - 2].value + 1 ||
        fields.size() < 200) {
      fields.push_back(whole);
    }
  }
}

bool is_ordinal(std::string_view text, int number) {
  if (text.starts_with('(') || text.starts_with('[')) text.remove_prefix(1);
  if (!text.empty() && std::string_view(".)]:").find(text.back()) != text.npos)
    text.remove_suffix(1);
  return text == std::to_string(number);
}

void remove_ordinals(std::vector<std::string>& labels) {
  std::vector<std::string> bare;
  for (const std::string_view label : labels) {
    const std::size_t end = label.find_first_of(" .)]:");
    if (end == label.npos || !is_ordinal(trimmed(label.substr(0, end + 1)), count(bare) + 1))
      return;
    bare.emplace_back(trimmed(label.substr(end + 1)));
    if (bare.back().empty() || is_any_number(bare.back())) return;
  }
  labels = bare;
}

}  // namespace blockggm
