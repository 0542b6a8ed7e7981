#pragma once

#include "core/request/data_table.hpp"
#include "io/table/reader.hpp"

namespace blockggm {

/// Reads a table whose rows are variables in one pass, holds only those chosen, and returns them as
/// columns. The columns have the labels of those rows, which may repeat; `lines` tells where each
/// stood. Throws Refusal if over `most` are chosen.
Table read_transposed(TableReader& reader, const VariableChoice& choice, int most,
                      Findings& findings);

/// The `labels` of these `lines` made distinct as a, a.1, a.2, with a warning. Unless `may_number`,
/// throws Refusal that names the repeated labels instead.
std::vector<std::string> distinct_labels(const std::vector<std::string>& labels,
                                         const std::vector<std::int64_t>& lines, bool may_number,
                                         const std::string& file, Findings& findings);

}  // namespace blockggm
