#include "io/table/layout/stacked_header.hpp"

#include <algorithm>
#include <set>

#include "core/table/unicode.hpp"

namespace blockggm {

bool are_distinct(const std::vector<std::string>& names) {
  std::set<std::string_view> seen;
  return std::ranges::all_of(
      names, [&](const std::string& name) { return name.empty() || seen.insert(name).second; });
}

std::vector<std::string> stacked_names(TableSample rows, int width) {
  std::vector<std::string> names(width);
  std::vector<std::string> above(width);
  for (const TableRecord& row : rows) {
    std::string part;
    for (int j = 0; j < width; ++j) {
      const bool is_spanned =
          row.fields[j].empty() && &row != &rows.back() && !rows.back().fields[j].empty();
      // pandas has a word of its own for an empty cell.
      if (!is_spanned) part = row.fields[j].starts_with("Unnamed: ") ? "" : composed(row.fields[j]);
      if (part.empty() || part == above[j]) continue;
      names[j] += (names[j].empty() ? "" : " ") + part;
      above[j] = part;
    }
  }
  return names;
}

}  // namespace blockggm
