#pragma once

#include "io/table/records.hpp"
#include "io/table/table.hpp"

namespace blockggm {

/// Reads a symmetric matrix as papers print it: either triangle or both, ragged or padded, with
/// stars, numbered labels and, for correlations, dashes or reliabilities on the diagonal. Returns
/// nothing if the file has no such shape, and throws Refusal if it has one with a fault.
std::optional<Table> read_printed_matrix(RecordSource& source, Diagonal diagonal,
                                         Findings& findings);

}  // namespace blockggm
