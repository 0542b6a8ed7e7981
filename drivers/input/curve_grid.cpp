#include "drivers/input/curve_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/analysis/given_forms.hpp"
#include "core/model/curves/curves.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {
namespace {

std::optional<double> point_in_name(const std::string& name, char decimal) {
  const std::optional<double> plain = parse_number(name, decimal, decimal == '.');
  return plain && std::isfinite(*plain) ? plain : number_in_name(name);
}

bool runs_one_way(const std::vector<double>& points) {
  return std::is_sorted(points.begin(), points.end()) ||
         std::is_sorted(points.rbegin(), points.rend());
}

/// The columns whose names give grid points, and the others.
struct HeaderGrid {
  std::vector<double> points;
  std::vector<int> columns;
  std::vector<std::string> off_grid;

  /// A name such as Brix2 has a number too. It is off the grid if it is spelt unlike most, and
  /// breaks their order.
  HeaderGrid(const std::vector<std::string>& names, char decimal) : decimal_(decimal) {
    take(names, [](const std::string& /*name*/) { return true; });
    if (runs_one_way(points)) return;
    const auto prefix = [](const std::string& name) {
      return name.substr(0, name.find_first_of("0123456789+-."));
    };
    const std::string usual = prefix(names[names.size() / 2]);
    HeaderGrid alike = *this;
    alike.take(names, [&](const std::string& name) { return prefix(name) == usual; });
    if (runs_one_way(alike.points) && 5 * alike.points.size() >= 4 * points.size()) *this = alike;
  }

  /// Names such as 0, 1, 2 or sample1, sample2 may merely count the columns.
  bool is_telling() const {
    return points.size() > off_grid.size() && runs_one_way(points) &&
           !(points.front() <= 1 && points.back() - points.front() == count(points) - 1);
  }

 private:
  template <class Predicate>
  void take(const std::vector<std::string>& names, Predicate may_be_point) {
    points.clear();
    columns.clear();
    off_grid.clear();
    for (int j = 0; j < count(names); ++j) {
      if (const auto point =
              may_be_point(names[j]) ? point_in_name(names[j], decimal_) : std::nullopt) {
        points.push_back(*point);
        columns.push_back(j);
      } else {
        off_grid.push_back(names[j]);
      }
    }
  }

  char decimal_;
};

/// Whether the curves seem to run down the columns, leaving aside a column such as a sorted
/// response.
bool seem_to_be_columns(const Table& table, const HeaderGrid& header,
                        const std::string& grid_column) {
  if (!grid_column.empty() && (is_spectral_heading(grid_column) || !header.is_telling()))
    return true;
  if (!header.is_telling()) return looks_transposed(table.values);
  Matrix on_grid(table.values.rows(), count(header.columns));
  for (int j = 0; j < on_grid.cols(); ++j) on_grid.col(j) = table.values.col(header.columns[j]);
  return looks_transposed(on_grid);
}

void refuse_off_grid(const std::vector<std::string>& names, const TableReader& reader,
                     const std::string& hint) {
  if (names.empty()) return;
  const bool is_one = names.size() == 1;
  throw InputError(fmt::format(
      "{}: the {} {} {} {} give a grid point; leave {} out with --drop, or give the grid with "
      "--grid FILE{}",
      reader.name(), reader.is_transposed() ? "row" : "column", is_one ? "name" : "names",
      listed_in_quotes(names), is_one ? "does not" : "do not", is_one ? "it" : "them", hint));
}

}  // namespace

std::vector<double> find_grid(const Table& table, const TableReader& reader,
                              const std::string& grid_file, const TableOptions& options,
                              Findings& findings, Remarks& remarks) {
  const HeaderGrid header(table.columns, reader.decimal());
  const bool may_hint = !options.transpose.has_value() && !reader.is_transposed();
  const std::string transposed =
      may_hint ? "; the table looks transposed: if each curve is a column, give --transpose" : "";
  const bool is_hinted = may_hint && seem_to_be_columns(table, header, reader.plan().grid_column);
  const std::string hint = is_hinted ? transposed : "";
  std::vector<std::string> off_grid = reader.plan().text;
  if (grid_file.empty() && table.has_header)
    off_grid.insert(off_grid.end(), header.off_grid.begin(), header.off_grid.end());
  refuse_off_grid(off_grid, reader, hint);

  std::vector<double> grid(table.values.cols());
  if (!grid_file.empty()) {
    grid = read_vector(grid_file, options.companion(), remarks);
    if (count(grid) != table.values.cols()) {
      throw InputError(fmt::format(
          "{}: the grid has {}, but {} has {}{}", grid_file, counted(count(grid), "point"),
          reader.name(), counted(table.values.cols(), reader.is_transposed() ? "row" : "column"),
          count(grid) == table.values.rows() ? transposed : hint));
    }
  } else if (table.has_header) {
    grid = header.points;
  } else {
    std::iota(grid.begin(), grid.end(), 1.0);
    remarks.notes.emplace_back(
        "with no header and no --grid, the grid is taken to be 1, 2, 3, ...");
  }
  if (is_hinted) {
    findings.push_back(
        doubt("curves-in-columns",
              fmt::format("{} is read as {}, but the table looks transposed", reader.name(),
                          counted(table.values.rows(), "curve")),
              "give `transpose` if each curve is a column, or `no-transpose` if not"));
  }
  if (!runs_one_way(grid)) {
    remarks.warnings.emplace_back("the grid neither increases nor decreases, and is used as it is");
  }
  return grid;
}

}  // namespace blockggm
