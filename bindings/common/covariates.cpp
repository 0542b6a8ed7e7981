#include "bindings/common/covariates.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm::bindings {
namespace {

std::vector<std::string> labels_in(const Argument& list) {
  std::vector<std::string> labels;
  for (const Argument& item : list.items()) labels.push_back(item.label());
  return labels;
}

CovariateColumn::Cell cell_of(const Argument& item) {
  if (!item || !*item.value) return {};
  if (item.value->is_text()) return item.value->texts.front();
  if (item.value->numbers.size() != 1) item.expect("a table of numbers or text");
  const double number = item.value->numbers.front();
  return std::isnan(number) ? CovariateColumn::Cell() : number;
}

}  // namespace

CovariateColumns covariates_of(const FitRequest& request, TableView& table) {
  const auto part = [&](const char* name) {
    const Value* value = request.covariates.value->find(name);
    return Argument{"covariates", value != nullptr && *value ? value : nullptr};
  };
  const Argument given = part("columns");
  if (!given || given.value->names.size() != given.value->items.size())
    request.covariates.expect("names of columns, or a table");
  CovariateColumns columns;
  for (int k = 0; k < count(given.value->items); ++k) {
    columns.push_back({given.value->names[k], {}});
    for (const Argument& item : Argument{"covariates", &given.value->items[k]}.items())
      columns.back().cells.push_back(cell_of(item));
  }
  if (part("rows") && part("data_rows"))
    match_rows(columns, labels_in(part("rows")), labels_in(part("data_rows")), "`covariates`");
  if (request.categorical) mark_categorical(columns, labels_in(request.categorical));

  std::vector<int> kept;
  const std::vector<std::string> names = table.names();
  for (int j = 0; j < count(names); ++j) {
    if (!part("in_data") || std::ranges::count(columns, names[j], &CovariateColumn::name) == 0)
      kept.push_back(j);
  }
  if (kept.empty()) request.covariates.fail("no variable is left");
  table.keep(kept);
  return columns;
}

}  // namespace blockggm::bindings
