#pragma once

#include "io/table/layout/header.hpp"

namespace blockggm {

/// Sets aside row names and identifiers, applies TableOptions::select and drop, and remarks on
/// each. `header` is TableHead::names. Throws Refusal for unknown or repeated names and for columns
/// of text.
ColumnPlan plan_columns(const std::vector<std::string>& header, TableSample rows,
                        const LayoutContext& context);

}  // namespace blockggm
