#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/rows/mean.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// The mean term of covariates: row i has the mean Cᵀ q_i, where q_i is row i of `basis`, and C has
/// a flat prior. Integrating C out leaves the scatter matrix of the residuals, with one degree of
/// freedom fewer for each coefficient.
struct Covariates {
  /// A categorical covariate that is not written out in `basis`, which is orthogonal to it.
  struct Absorbed {
    Levels levels;
    int first_effect = 0;
    /// Whether its levels stand for the constant too, and so include the one that has no effect.
    bool has_constant = false;

    int effects() const { return levels.size - (has_constant ? 1 : 0); }
    /// Each level's row less that of the level without an effect.
    Matrix contrasts(const Matrix& by_level) const;
    void transfer(Archive& archive) {
      archive("levels", levels)("first_effect", first_effect)("has_constant", has_constant);
    }
  };

  /// One for each numeric covariate, and for each level but the first of a categorical one.
  std::vector<std::string> effects;
  /// Orthonormal columns that span the covariates, after a constant one if the mean is unknown.
  /// It has no rows once complete Gaussian rows have been reduced to their scatter matrix.
  Matrix basis;
  /// The effects, in the covariates' units, are this times C, plus the contrasts of `absorbed`.
  Matrix to_effects;
  Matrix removed;  ///< The effects that remove_from() took out of the rows, in their units.
  std::optional<Absorbed> absorbed;

  Levels levels() const { return absorbed ? absorbed->levels : Levels(); }
  int rank() const { return static_cast<int>(to_effects.cols()) + levels().size; }
  /// The effects that these coefficients have: those of `basis`, and those of the levels.
  Matrix effects_of(const Matrix& of_basis, const Matrix& of_levels) const;

  /// Leaves in `rows` the residuals of a first fit to each column's observed cells, so that they
  /// can be scaled and lose no digits, and returns its effects. It is by least squares, or
  /// `is_robust` to outliers. Throws Refusal if those cells cannot tell all the effects, or if
  /// nothing is left of a column.
  Matrix remove_from(Matrix& rows, bool is_robust, const std::vector<std::string>& variables) const;

  std::unique_ptr<MeanTerm> make_term(const RowFrame& frame) const;
  /// `covariate_effect` (covariate, variable), with `_lower` and `_upper`: the mean, and 1.96
  /// standard deviations on either side of it, in the data's units.
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;

  void transfer(Archive& archive) {
    archive("effects", effects)("basis", basis)("to_effects", to_effects)("removed", removed);
    archive.if_set("absorbed", absorbed);
  }
};

}  // namespace blockggm
