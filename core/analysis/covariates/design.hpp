#pragma once

#include "core/analysis/prepare.hpp"

namespace blockggm {

/// The covariates of the rows that a fit uses.
struct UsedCovariates {
  CovariateColumns columns;  ///< With a cell for each row, and none missing.
  RowPlaces::Places places;
};

/// Gives them to `problem`, as an orthonormal basis with a constant if it `has_constant`. Throws
/// Refusal for a covariate that mixes numbers and text, is constant or redundant, or has a level
/// that is seen once; and if they leave too few degrees of freedom.
void set_covariates(const UsedCovariates& used, bool has_constant, const ProblemSpec& spec,
                    Problem& problem, Findings& findings);

/// Ranks put no bound on the effect of a level whose cells all lie at one end of a column of
/// `rows`. Warns of the columns where that is so.
void warn_of_separation(const UsedCovariates& used, const Matrix& rows, const ProblemSpec& spec,
                        Findings& findings);

}  // namespace blockggm
