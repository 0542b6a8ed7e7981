#pragma once

#include "core/rows/row_model.hpp"

// Doubts that several models share.

namespace blockggm {

/// Of columns that duplicate another, or are linear combinations of others, exactly or up to
/// `rounding`, which is as in Preparation.
void check_collinearity(const Scatter& data, const Vector& rounding,
                        const std::vector<std::string>& variables, Findings& findings);
/// The same from the `complete` ones of `rows` rows, unless they are so few that it may be chance.
void check_collinearity(RowMoments& complete, double rows, const Vector& rounding,
                        const std::vector<std::string>& variables, Findings& findings);

/// Of variances so small that D swamps them, or so large that D penalises every block. They are
/// those of `degrees` observations, after any scaling. `may_be_scaled` if the user turned that off.
void check_prior_scale(const RowFrame& frame, const Vector& variances, double degrees,
                       Findings& findings, bool may_be_scaled = false);

}  // namespace blockggm
