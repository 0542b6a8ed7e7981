#include "drivers/input/curve_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/model/curves/curves.hpp"

namespace blockggm {
namespace {

// The one number in a name. R writes −1.5 as X.1.5, which is not guessed at.
std::optional<double> number_in_name(std::string name) {
  constexpr const char* kDigits = "0123456789";
  std::replace(name.begin(), name.end(), ',', '.');
  auto start = name.find_first_of(kDigits);
  if (start == std::string::npos || name.starts_with("X.")) return std::nullopt;
  const auto opens_number = [&](char mark) {
    return start > 0 && name[start - 1] == mark &&
           (start == 1 || std::isalpha(static_cast<unsigned char>(name[start - 2])) == 0);
  };
  if (opens_number('.')) --start;
  if (opens_number('-')) --start;
  double value = 0;
  const auto parsed = std::from_chars(name.data() + start, name.data() + name.size(), value);
  std::string_view unit = parsed.ptr;
  if (unit.ends_with("cm-1")) unit.remove_suffix(2);
  if (parsed.ec != std::errc() || unit.find_first_of(kDigits) != unit.npos) return std::nullopt;
  return value;
}

bool runs_one_way(const std::vector<double>& points) {
  return std::is_sorted(points.begin(), points.end()) ||
         std::is_sorted(points.rbegin(), points.rend());
}

std::vector<double> grid_from_header(const Table& table, const std::string& source,
                                     const std::string& hint) {
  std::vector<double> grid;
  for (const std::string& name : table.columns) {
    const auto point = number_in_name(name);
    if (!point) {
      throw InputError(fmt::format(
          "{}: the column name {} does not give a grid point; give the grid with --grid FILE, or "
          "leave the column out with --drop{}",
          source, in_quotes(name), hint));
    }
    grid.push_back(*point);
  }
  return grid;
}

}  // namespace

std::vector<double> find_grid(const Table& table, const std::string& source,
                              const std::string& grid_file, const TableOptions& options,
                              Remarks& remarks) {
  const std::string transposed =
      "; the table looks transposed: each curve must be a row, and each grid point a column";
  const std::string hint = looks_transposed(table.values) ? transposed : "";
  std::vector<double> grid(table.values.cols());
  if (!grid_file.empty()) {
    grid = read_vector(grid_file, options.companion(), remarks);
    if (count(grid) != table.values.cols()) {
      throw InputError(fmt::format("{}: the grid has {}, but {} has {}{}", grid_file,
                                   counted(count(grid), "point"), source,
                                   counted(table.values.cols(), "column"),
                                   count(grid) == table.values.rows() ? transposed : hint));
    }
  } else if (table.has_header) {
    grid = grid_from_header(table, source, hint);
  } else {
    std::iota(grid.begin(), grid.end(), 1.0);
    remarks.notes.emplace_back(
        "with no header and no --grid, the grid is taken to be 1, 2, 3, ...");
  }
  if (!hint.empty())
    remarks.warnings.push_back(source + " is read as " + counted(table.values.rows(), "curve") +
                               hint);
  if (!runs_one_way(grid)) {
    remarks.warnings.emplace_back("the grid neither increases nor decreases, and is used as it is");
  }
  return grid;
}

}  // namespace blockggm
