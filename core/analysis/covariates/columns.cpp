#include "core/analysis/covariates/columns.hpp"

#include <fmt/format.h>

#include <map>

#include "core/base/matrix.hpp"
#include "core/base/words.hpp"

namespace blockggm {

void match_rows(CovariateColumns& columns, const std::vector<std::string>& own,
                const std::vector<std::string>& labels, const std::string& source) {
  std::multimap<std::string_view, int> places;
  for (int row = 0; row < count(own); ++row) places.emplace(own[row], row);
  std::vector<int> rows;
  std::vector<std::string> absent;
  for (const std::string& label : labels) {
    if (places.count(label) > 1) {
      throw Refusal("unmatched-rows",
                    fmt::format("{} has more than one row for {}", source, in_quotes(label)));
    }
    const auto place = places.find(label);
    place == places.end() ? absent.push_back(label) : rows.push_back(place->second);
  }
  if (!absent.empty()) {
    throw Refusal("unmatched-rows",
                  fmt::format("{} has no row for {} of the {}: {}. Its own rows are {}", source,
                              absent.size(), counted(count(labels), "observation"),
                              listed_in_quotes(absent), listed_in_quotes(own)));
  }
  for (CovariateColumn& column : columns) {
    column.table = source;
    const auto cells = std::exchange(column.cells, {});
    for (const int row : rows) column.cells.push_back(cells[row]);
  }
}

}  // namespace blockggm
