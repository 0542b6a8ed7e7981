#pragma once

#include "io/table/layout/header.hpp"

// Ordered answers in words, which are those of TableOptions::levels or else carry their own
// numbers.

namespace blockggm {

/// Makes the `parser` that judges a table's layout take such answers for numbers. One that carries
/// its own must recur in the `sample`, for questions and rows may be numbered too.
void expect_answers(CellParser& parser, TableSample sample, const TableOptions& options);

/// Makes the `parsers` of those columns read them that have any among the `rows`, and remarks on
/// it.
void read_answers(std::vector<CellParser>& parsers, const ColumnPlan& plan, TableSample rows,
                  const LayoutContext& context);

}  // namespace blockggm
