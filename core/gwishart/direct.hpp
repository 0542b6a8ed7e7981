#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/graph/graph.hpp"
#include "core/kernel/dense.hpp"

namespace blockggm {

/// Lenkoski's (2013) direct sampler: draw Σ from the inverse Wishart of the complete graph, then
/// complete it so that its inverse is zero off the graph. The result is close to G-Wishart for
/// large b but not exactly so (Tjelmeland and Kvaløy, arXiv 2505.24400).
class DirectSampler {
 public:
  DirectSampler(double shape, const Matrix& inverse_scale);
  void set_inverse_scale(const Matrix& inverse_scale);

  /// Stops when a pass over the columns changes the entries of Σ by less than `tolerance` on
  /// average; if the variances average under 1, the tolerance shrinks with them.
  void draw(const Graph& graph, double tolerance, Rng& rng, Matrix& precision);

 private:
  void draw_unconstrained(Rng& rng);
  /// Regresses each node on its neighbours, and returns the mean absolute change in Σ.
  double completion_pass(const Graph& graph);
  bool extract(const Graph& graph, Matrix& precision);

  double shape_;
  int size_;
  Matrix root_;  // D = root · rootᵀ.
  PaddedMatrix target_;
  PaddedMatrix covariance_;
  PaddedMatrix factor_;
  PaddedMatrix work_;
  PaddedMatrix column_;
  std::vector<double> right_;
  std::vector<double> reciprocals_;
  Factorisation factorisation_;
};

}  // namespace blockggm
