#pragma once

#include <string>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

struct Problem;

/// Covariates on which the rows' means depend: row i has the mean Cᵀ q_i, where q_i is row i of
/// `basis`, and C has a flat prior. Integrating C out leaves the scatter matrix of the residuals,
/// with one degree of freedom fewer for each column of `basis`. docs/covariates.md has the model.
struct Covariates {
  /// One for each numeric covariate, and for each level but the first of a categorical one.
  std::vector<std::string> effects;
  /// Orthonormal columns that span the covariates, after a constant one if the mean is unknown.
  /// Empty once complete Gaussian rows have been reduced to their scatter matrix.
  Matrix basis;
  Matrix to_effects;  ///< The effects, in the covariates' units, are this times C.
  Matrix removed;     ///< The effects that remove_effects() took out of the rows, in their units.

  int rank() const { return static_cast<int>(to_effects.cols()); }

  void transfer(Archive& archive) {
    archive("effects", effects)("basis", basis)("to_effects", to_effects)("removed", removed);
  }
};

/// Throws Refusal if the observed cells of some column of `rows` cannot tell all the effects.
void require_estimable(const Matrix& rows, const Problem& problem);

/// Leaves in `rows` the residuals of a first fit to each column's observed cells, so that they can
/// be scaled and lose no digits. It is by least squares, or `is_robust` to outliers. Throws Refusal
/// if nothing is left of a column.
void remove_effects(Matrix& rows, bool is_robust, Problem& problem);

}  // namespace blockggm
