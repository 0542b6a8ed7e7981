#pragma once

#include "io/table/layout/header.hpp"

namespace blockggm {

enum class ColumnRole {
  kVariable,  ///< Or an observation, where the table is transposed.
  kRowNames,
  kIdentifier,
  kComments,
  kAnnotation,  ///< Describes the variable in each row of a transposed table.
  kBlank
};

struct TableColumn {
  std::string name;
  ColumnProfile profile;
  ColumnRole role = ColumnRole::kVariable;

  /// Whether its cells are words, and not numbers gone wrong.
  bool holds_labels() const;
  /// Whether it could be the grid of curves that run down the other columns.
  bool holds_grid() const;
};

/// Each column with its role. Variables without a name are called x1, x2, ... by their position.
std::vector<TableColumn> describe_columns(const std::vector<std::string>& header, TableSample rows,
                                          const LayoutContext& context);

/// The part of that for a transposed table, whose blank columns are already known.
void assign_transposed_roles(std::vector<TableColumn>& columns, bool has_header,
                             const LayoutContext& context);

}  // namespace blockggm
