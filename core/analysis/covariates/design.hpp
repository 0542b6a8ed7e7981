#pragma once

#include "core/analysis/covariates/columns.hpp"
#include "core/analysis/values/row_places.hpp"
#include "core/model/covariates/covariates.hpp"

namespace blockggm {

/// The covariates of the rows that a fit uses.
struct UsedCovariates {
  std::string source;  ///< What messages call the table.
  const RowPlaces* places;
  RowPlaces::Places rows{};
  CovariateColumns columns{};  ///< With a cell for each row, and none missing.
};

/// Makes them an orthonormal basis, with a constant if it `has_constant`. If it `absorbs`, the one
/// with the most levels is kept apart where those are many. Throws Refusal for a covariate that
/// mixes numbers and text, is constant or redundant, or has a level that is seen once; and if they
/// leave too few degrees of freedom.
Covariates make_covariates(const UsedCovariates& used, bool has_constant, bool absorbs,
                           Findings& findings);

/// Ranks put no bound on the effect of a level whose cells all lie at one end of a column of
/// `rows`. Warns of the columns where that is so.
void warn_of_separation(const UsedCovariates& used, const Matrix& rows,
                        const std::vector<std::string>& variables, Findings& findings);

}  // namespace blockggm
