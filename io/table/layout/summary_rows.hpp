#pragma once

#include "core/table/vocabulary.hpp"
#include "io/table/sample.hpp"

// A spreadsheet's rows of means, standard deviations, counts and totals.

namespace blockggm {

/// The position of the first field that is not empty, where such a row has its label.
int label_field(const TableRecord& record);

/// Judged by that label.
SummaryName summary_name(const TableRecord& record);

/// How many of `run`, consecutive rows that each have such a label, are observations all the same.
/// They are the first ones. `label_above` is that of the observation before them.
int observations_among(TableSample run, std::int64_t rows_above, const std::string& label_above,
                       bool is_at_end);

}  // namespace blockggm
