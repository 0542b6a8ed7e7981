#pragma once

#include "core/model/problem.hpp"
#include "io/table/remarks.hpp"

namespace blockggm {

/// Warns of columns that duplicate another, or are linear combinations of others.
void warn_if_collinear(const GaussianData& data, const std::vector<std::string>& variables,
                       Remarks& remarks);

/// Warns where the sampler's data have variances so small that D swamps them, or so large that D
/// penalises every block. `variances` are those of `degrees` observations, after any scaling.
void warn_if_prior_is_out_of_scale(const Problem& problem, const Vector& variances, double degrees,
                                   Remarks& remarks);

/// Checks `data`, scales them if asked, warns as above, and makes them those of `problem`.
void set_gaussian_data(Problem& problem, GaussianData data, bool scale, Remarks& remarks);

}  // namespace blockggm
