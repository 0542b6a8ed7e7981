#include "core/table/long_form.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/matrix.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

int distinct_pairs(const HashedColumn& one, const HashedColumn& other) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  pairs.reserve(one.cells.size());
  for (int i = 0; i < count(one.cells); ++i) pairs.emplace_back(one.cells[i], other.cells[i]);
  std::ranges::sort(pairs);
  return static_cast<int>(std::unique(pairs.begin(), pairs.end()) - pairs.begin());
}

}  // namespace

LongForm::LongForm(const std::vector<HashedColumn>& columns) {
  constexpr int kFewestRows = 12;
  if (std::ranges::none_of(columns, &HashedColumn::is_text)) return;
  const int rows = count(columns.front().cells);
  if (rows < kFewestRows) return;
  std::vector<int> distinct;
  distinct.reserve(columns.size());
  for (const HashedColumn& column : columns) distinct.push_back(distinct_pairs(column, column));
  for (int text = count(columns) - 1; text >= 0; --text) {
    for (int other = 0; other < count(columns) && columns[text].is_text; ++other) {
      const bool is_grid = std::min(distinct[text], distinct[other]) > 1 &&
                           std::max(distinct[text], distinct[other]) < rows &&
                           2.0 * distinct[text] * distinct[other] <= 3 * rows;
      if (!is_grid || distinct_pairs(columns[text], columns[other]) < rows) continue;
      keys_ = in_quotes(columns[other].name) + " and " + in_quotes(columns[text].name);
      const auto is_value = [&](const HashedColumn& column) {
        return column.is_variable && distinct_pairs(column, columns[text]) > distinct[text] &&
               distinct_pairs(column, columns[other]) > distinct[other];
      };
      if (std::ranges::count_if(columns, &HashedColumn::is_variable) > 1 &&
          std::ranges::count_if(columns, is_value) == 1)
        value_ = std::ranges::find_if(columns, is_value)->name;
      return;
    }
  }
}

std::string LongForm::remark() const {
  return has_keys() ? ". There is a row for each pair of " + keys_ : "";
}

std::optional<Finding> LongForm::doubt_of(const std::string& source) const {
  if (value_.empty()) return std::nullopt;
  return doubt("long-table",
               fmt::format("{} is read with its columns as the variables, but it is long: it has a "
                           "row for each pair of {}, and only {} varies with both",
                           source, keys_, in_quotes(value_)),
               "give `long=ROW,VARIABLE,VALUE` with those three columns");
}

}  // namespace blockggm
