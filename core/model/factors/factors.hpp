#pragma once

#include "core/rows/mean.hpp"
#include "core/rows/row_model.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {

/// The mean term of r hidden factors. Row i, whose noise has the precision τ_i K, has the mean Λ
/// f_i:
///
///     f_i ~ Normal(0, I / τ_i)      λ_h ~ Normal(0, K⁻¹ / ρ_h)      ρ_h ~ Exponential(1 / (p √(n +
///     1)))
///
/// for n degrees of freedom. Given the f_i that is a regression with a conjugate prior, so Λ is
/// integrated out of the graph's step. A learnt r is Poisson(`expected`), up to `most`.
///
/// Its parameters are `mean_common_share` and `largest_common_share`, over the variables, and a
/// learnt `factor_count`. Λ itself is not one, for it is identified only up to a rotation.
struct Factors {
  int most = 0;
  bool is_learnt = false;
  double expected = 0.2;

  /// Of `variables` variables: `number` factors or, without it, a learnt number. Throws Refusal if
  /// that leaves nothing for a graph.
  static Factors of(std::optional<int> number, int variables);

  /// How many a chain starts with, given the first `most` axes of the rows' correlation matrix.
  int at_start(const Spectrum& spectrum, double degrees) const {
    return is_learnt ? count_spikes(spectrum, degrees) : most;
  }

  std::unique_ptr<MeanTerm> make_term(const RowFrame& frame) const;
  /// With C and Σ the posterior means of Λ Λᵀ and of Λ Λᵀ + K⁻¹:
  ///
  ///     factor_count_probability   (number_of_factors)
  ///     common_share               (variable): C_jj / Σ_jj
  ///     factor_loading             (variable, factor): the principal axes of C_ij / √(Σ_ii Σ_jj),
  ///     as
  ///                                many as the likeliest r, each with a positive sum
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;

  void transfer(Archive& archive) {
    archive("most", most)("is_learnt", is_learnt)("expected", expected);
  }
};

/// Adds a note if the leading components of the other variables predict a variable better, by BIC,
/// than a choice among them does alone. Under a sparse graph they would add nothing.
void suggest_factors(const Scatter& data, Findings& findings);

}  // namespace blockggm
