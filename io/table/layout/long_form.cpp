#include "io/table/layout/long_form.hpp"

#include <algorithm>
#include <set>

namespace blockggm {

LongForm find_long_form(const std::vector<TableColumn>& columns, const std::vector<int>& variables,
                        TableSample rows, int width) {
  constexpr int kMostColumns = 30;
  constexpr std::size_t kFewestRows = 12;
  const bool is_regular =
      std::ranges::all_of(rows, [width](const TableRecord& row) { return has_width(row, width); });
  if (width > kMostColumns || rows.size() < kFewestRows || !is_regular) return {};
  const auto pairs_of = [&](int one, int other) {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const TableRecord& row : rows) pairs.emplace(row.fields[one], row.fields[other]);
    return pairs.size();
  };
  std::vector<std::size_t> distinct(width);
  for (int j = 0; j < width; ++j) distinct[j] = pairs_of(j, j);
  for (int text = width - 1; text >= 0; --text) {
    for (int other = 0; other < width && columns[text].holds_labels(); ++other) {
      const bool is_grid = std::min(distinct[text], distinct[other]) > 1 &&
                           std::max(distinct[text], distinct[other]) < rows.size() &&
                           2 * distinct[text] * distinct[other] <= 3 * rows.size();
      if (!is_grid || pairs_of(text, other) < rows.size()) continue;
      std::vector<std::string> values;
      for (const int j : variables) {
        if (pairs_of(j, text) > distinct[text] && pairs_of(j, other) > distinct[other])
          values.push_back(columns[j].name);
      }
      return {in_quotes(columns[other].name) + " and " + in_quotes(columns[text].name),
              values.size() == 1 ? values.front() : ""};
    }
  }
  return {};
}

}  // namespace blockggm
