#pragma once

#include "drivers/input/problem.hpp"
#include "io/table/reader.hpp"
#include "io/table/table.hpp"

// The two forms of data that `fit` takes. Each function sets the observations and scale of a
// problem that has its variables and priors, and throws InputError.

namespace blockggm {

/// Streams the rest of `reader`. Only the rows that the model needs one by one are kept.
void set_data_from_rows(Problem& problem, TableReader& reader, const DataOptions& options,
                        Remarks& remarks);

/// From the scatter, covariance or correlation `matrix` that was read from `source`.
void set_data_from_matrix(Problem& problem, const Matrix& matrix, const std::string& source,
                          const DataOptions& options, Remarks& remarks);

}  // namespace blockggm
