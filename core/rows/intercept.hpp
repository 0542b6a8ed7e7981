#pragma once

#include "core/rows/mean.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// The mean term that is the same for all rows, with a flat prior. Its regressor is `ones`, unless
/// rows have been summed. If they are measured from an `origin`, it keeps the parameter and the
/// total `mean` (variable), in the data's units. `frame` must outlive it.
std::unique_ptr<MeanTerm> make_intercept(Vector ones, const RowFrame& frame, Vector origin = {});

/// Adds the posterior `mean`, if `totals` have it.
void summarise_intercept(const RowFrame& frame, const ModelTotals& totals,
                         std::vector<LabelledArray>& arrays);

}  // namespace blockggm
