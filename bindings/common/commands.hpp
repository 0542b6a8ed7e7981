#pragma once

#include "bindings/common/call.hpp"

// Each command has the name of its function. All throw Refusal on what the user must change.

namespace blockggm::bindings {

// From a table to the image of its result.
Value fit(const Call& call);  ///< It serves `smooth` too.

/// From a table to the image of its assessment.
Value assess(const Call& call);
/// From the images of two fits, end to end, to that of their comparison.
Value compare(const Call& call);

/// A data set and the truth behind it.
Value simulate(const Call& call);
// The table of these is an adjacency matrix.
Value gwishart(const Call& call);
Value log_constant(const Call& call);

// These take a result, and the options of `summary`.
/// Its kind, settings and list of arrays, and for a fit the verdict and all of /summary.
Value describe(const Call& call);
/// The array at `path`, with its axes.
Value array(const Call& call);
/// The columns of `what`: edges, blocks or scores.
Value listing(const Call& call);
Value summary(const Call& call);
/// Writes the HTML page to `path`.
Value report(const Call& call);
/// Writes the image to `path`.
Value save(const Call& call);
/// The posterior mean of K⁻¹, over the stored draws.
Value covariance(const Call& call);
/// Each row's `log_likelihood` at each stored draw, with draws of the `mean` if the result had
/// none. Nothing if the model has no such values. It takes the table that was fitted, if any.
Value pointwise(const Call& call);

/// The log density of each row of a table, given a `mean`, `precision` and `degrees_of_freedom`.
Value density(const Call& call);
/// The position from 1, among the columns' `names`, of each of the `covariates`.
Value columns(const Call& call);

/// The help on each option of `command`, by name.
Value options(const Call& call);

}  // namespace blockggm::bindings
