#pragma once

#include "core/base/matrix.hpp"
#include "core/base/random.hpp"

// The moves of hidden factors, given K. Rows are multiplied by √τ throughout, and Λᵀ has a factor a
// row. The strength of factor h is s_h = λ_hᵀ K λ_h.

namespace blockggm {

/// ρ ~ Exponential(`rate`), and so λ has a density in proportion to (rate + s/2)^(−1 − p/2).
struct LoadingPrior {
  double variables = 0;
  double rate = 1;

  double log_density(double strength) const;
  /// ρ given the strength.
  double draw_ridge(double strength, Rng& rng) const;
};

/// The rows Y that factors explain. They stand for `size` rows: where that is more than there are,
/// the last `spare` rows are zero, and stand for all the others.
struct FactorRows {
  const Matrix& rows;
  double size;
  int spare;
};

/// Λ with the factors and ρ integrated out. With A = Λᵀ K Λ and G = Y K Λ, its log likelihood is
///
///     −n/2 · log |I + A| + ½ tr[(I + A)⁻¹ Gᵀ G]
///
/// Given the factors a loading is fixed to within 1/√n, so only so can a factor change its
/// strength in one step.
class MarginalLoadings {
 public:
  MarginalLoadings(const FactorRows& data, const Matrix& precision, Matrix loadings,
                   const LoadingPrior& prior);

  void redraw_strengths(Rng& rng);

  const Matrix& loadings() const { return loadings_; }
  /// A = Λᵀ K Λ.
  const Matrix& strengths() const { return strengths_; }
  /// F given Λ, a row for each of the rows.
  Matrix draw_factors(Rng& rng) const;

 private:
  /// What one factor adds to others. Times c, it adds gain(c²) to the log likelihood.
  struct Margin {
    double strength;
    double squares;
    double rows;

    double gain(double stretch) const;
  };
  Margin margin(int factor) const;

  FactorRows data_;
  LoadingPrior prior_;
  Matrix loadings_;
  Matrix strengths_;
  Matrix scores_;   // G.
  Matrix squares_;  // Gᵀ G.
};

/// Mixes the factors and their loadings in pairs, in ways that keep F Λᵀ, and returns a draw of ρ.
/// Given either, the other cannot move so. `strengths` is Λᵀ K Λ.
Vector remix_factors(Matrix& factors, Matrix& loadings, Matrix strengths, const LoadingPrior& prior,
                     Rng& rng);

}  // namespace blockggm
