#pragma once

#include <string>
#include <variant>
#include <vector>

#include "core/base/finding.hpp"

namespace blockggm {

/// A covariate as the user gives it.
struct CovariateColumn {
  /// Missing, a number, or text.
  using Cell = std::variant<std::monostate, double, std::string>;

  std::string name;
  std::vector<Cell> cells;
  bool is_categorical = false;  ///< Whether even numbers are only the names of levels.
  std::string table{};  ///< The second table that it came from, if its rows were matched by name.
  bool is_quantity = false;  ///< Whether its numbers are known to be no codes.

  /// For messages: where to find the cell that belongs to a `place` in the data.
  std::string place_for(const std::string& place) const {
    return table.empty() ? place : "what " + table + " gives for " + place;
  }
  bool is_missing(std::size_t row) const { return cells[row].index() == 0; }
};
using CovariateColumns = std::vector<CovariateColumn>;

/// Puts the cells of a second table, called `source`, whose rows have the labels `own`, in the
/// order of the data's `labels`. Throws Refusal unless each of those is there exactly once.
void match_rows(CovariateColumns& columns, const std::vector<std::string>& own,
                const std::vector<std::string>& labels, const std::string& source);

}  // namespace blockggm
