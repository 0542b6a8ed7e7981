#pragma once

#include "core/analysis/covariates/columns.hpp"
#include "core/analysis/values/checks.hpp"

// Doubts of rows that are taken to be independent. docs/methods/panels.md gives the rules.

namespace blockggm {

/// Of series that have been filtered. Returns whether they are such.
bool check_filtered_series(ValueReview& review);
/// Of a variable, or one of the numeric `covariates` of the same rows, that tells people apart.
void check_identifiers(ValueReview& review, const CovariateColumns& covariates);

}  // namespace blockggm
