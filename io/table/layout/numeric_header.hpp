#pragma once

#include "io/table/layout/sample.hpp"

namespace blockggm {

enum class HeaderVerdict { kData, kHeader, kUnclear };

/// Whether a first row of numbers is a header by its form: it alone is quoted, or it starts with
/// the empty or named corner above a column of row labels.
bool is_header_by_form(TableSample rows, int width, const CellParser& parser);

/// Whether it is one by its values: 0, 1, 2, ... as pandas numbers columns, or a grid such as
/// wavelengths that no other row resembles.
HeaderVerdict judge_header_by_values(TableSample rows, int width, const CellParser& parser);

}  // namespace blockggm
