#include "core/analysis/held_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/analysis/transforms.hpp"
#include "core/base/row_store.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

void require_every_cell(const CovariateColumn& column, const RowPlaces::Places& places,
                        const std::vector<bool>& is_empty, const ProblemSpec& spec) {
  constexpr int kMostNamed = 5;
  RowPlaces::Places missing;
  for (int row = 0; row < count(places); ++row) {
    if (column.is_missing(row) && !is_empty[row]) missing.push_back(places[row]);
  }
  const int all = count(missing);
  if (all == 0) return;
  missing.resize(std::min(all, kMostNamed));
  const std::string place = fmt::format(
      "{}{} of {}", spec.places->name(missing),
      all > kMostNamed ? fmt::format(" and {} more", all - kMostNamed) : "", spec.source);
  throw Refusal("missing-covariate",
                fmt::format("the covariate {} is missing in {}, and covariates are not imputed",
                            in_quotes(column.name), column.place_for(place)),
                "fill it in, or give `drop-incomplete`, which leaves out every row with a gap",
                {column.name});
}

}  // namespace

HeldRows::HeldRows(const RowSource& rows, const ProblemSpec& spec, Findings& findings)
    : used_{spec.source, spec.places.get()} {
  RowStore store(spec.source, count(spec.variables), spec.most_cells_kept);
  for (std::span<const double> row = rows(); !row.empty(); row = rows()) {
    store.add(row);
    is_empty_.push_back(spec.preparation.skips_empty_rows() && is_empty_row(row));
    places_.push_back(spec.places->of(count(places_)));
  }
  rows_ = store.take();
  if (spec.covariates) columns_ = spec.covariates();
  if (spec.covariates && columns_.empty())
    throw Refusal("bad-setting", "", "`covariates` holds none");
  put_in_order(spec, findings);
  std::set<std::string> names;
  for (const CovariateColumn& column : columns_) {
    const auto refuse = [&](const std::string& fault) {
      throw Refusal("bad-covariate", "the covariate " + in_quotes(column.name) + fault, "",
                    {column.name});
    };
    if (!names.insert(column.name).second) refuse(" is given twice");
    if (column.cells.size() != places_.size()) {
      refuse(fmt::format(" has {}, but {} has {}", counted(count(column.cells), "value"),
                         spec.source, counted(count(places_), "row")));
    }
    if (!spec.preparation.drop_incomplete) require_every_cell(column, places_, is_empty_, spec);
    used_.columns.push_back(
        {column.name, {}, column.is_categorical, column.table, column.is_quantity});
  }
  int lacking = 0;
  for (int row = 0; row < count(places_); ++row) lacking += lacks_covariate(row) ? 1 : 0;
  if (lacking == 0) return;
  findings.push_back(note(
      "dropped-rows", fmt::format("dropped {} for want of a covariate", counted(lacking, "row"))));
}

void HeldRows::put_in_order(const ProblemSpec& spec, Findings& findings) {
  const PanelSpec& panel = spec.panel;
  const int rows = count(places_);
  if (!panel.is_given()) {
    for (int row = 0; row < rows; ++row) order_.push_back({.row = row, .follows = true});
    return;
  }
  const TableRows table{spec.source,
                        *spec.places,
                        places_,
                        is_empty_,
                        spec.preparation.drop_incomplete,
                        panel.lags > 0 || panel.band || spec.differences};
  timeline_ = make_timeline(panel, spec.keys ? spec.keys() : CovariateColumns(), table, findings);
  order_ = std::exchange(timeline_.moments, {});
  if (!table.uses_steps && !panel.links_rows()) std::ranges::sort(order_, {}, &Moment::row);
  if (panel.has_trend) {
    auto& cells = columns_.emplace_back(CovariateColumn{"trend", {}}).cells;
    cells.assign(rows, 0.0);
    for (const Moment& moment : order_) cells[moment.row] = moment.clock;
    columns_.back().is_quantity = true;
  }
  // Empty rows have had their effect, and are left to be counted.
  for (int row = 0; row < rows; ++row) {
    if (is_empty_[row]) order_.push_back({.row = row});
  }
}

bool HeldRows::lacks_covariate(int row) const {
  return !is_empty_[row] && std::ranges::any_of(columns_, [row](const CovariateColumn& column) {
    return column.is_missing(row);
  });
}

std::span<const double> HeldRows::next() {
  while (++present_ < count(order_)) {
    if (lacks_covariate(order_[present_].row)) continue;
    row_ = rows_.row(order_[present_].row);
    return {row_.data(), static_cast<std::size_t>(row_.size())};
  }
  rows_ = Matrix();
  return {};
}

void HeldRows::use() {
  used_.rows.push_back(place());
  Moment& moment = timeline_.moments.emplace_back(order_[present_]);
  moment.follows = std::exchange(last_used_, present_) == present_ - 1 && moment.follows;
  for (int k = 0; k < count(columns_); ++k)
    used_.columns[k].cells.push_back(columns_[k].cells[moment.row]);
}

}  // namespace blockggm
