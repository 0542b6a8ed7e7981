#pragma once

#include "io/table/layout/header.hpp"

namespace blockggm {

enum class HeaderVerdict { kData, kHeader, kUnclear };

/// Whether a first row of numbers is a header by its form: it alone is quoted, or it starts with
/// the empty or named corner above a column of row labels.
bool is_header_by_form(TableSample rows, int width, const CellParser& parser);

/// Whether it is one by its values: 0, 1, 2, ... as pandas numbers columns, or a grid such as
/// wavelengths that no other row resembles.
HeaderVerdict judge_header_by_values(TableSample rows, int width, const CellParser& parser);

/// Whether it is one of identifiers: distinct whole numbers where the data have fractions or, if
/// the rows are observations and so alike, far from the data.
HeaderVerdict judge_header_of_identifiers(TableSample rows, int width, const CellParser& parser,
                                          bool are_rows_alike);

/// Whether the first of the `rows` below `header` gives the grid again, in another unit.
bool is_second_axis(const std::vector<std::string>& header, TableSample rows,
                    const LayoutContext& context);

}  // namespace blockggm
