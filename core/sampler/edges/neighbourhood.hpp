#pragma once

#include <span>
#include <vector>

#include "core/base/random.hpp"
#include "core/gwishart/deferred.hpp"

namespace blockggm {

/// The choice of column j's neighbours N given the rest of K, which is Bayesian variable selection.
/// With C and Z as in Column, L Lᵀ = C_NN, Q = C_·N L⁻ᵀ and z = L⁻¹ D_Nj, a candidate k has
///
///     s_k = C_kk − |Q_k|²      r_k = D_kj − Q_k z
///     log Z(N ∪ k) − log Z(N) = ½ (log(2π/D_jj) − log s_k + r_k²/(D_jj s_k))
///
/// So one factor scores every edge of the column. A flip changes it by rank one, through a
/// Gram-Schmidt step or a reflection, after which L is no longer triangular.
class Neighbourhood {
 public:
  /// Starts on the column `node`, which must be out of `precision`.
  void begin(DeferredPrecision& precision, int node, std::span<const int> neighbours);

  /// s and r for the kernel edge_odds. Those of members and of j itself mean nothing.
  EdgeScores scores(const double* guesses, const double* priors) const;
  /// The same for N without `member`.
  EdgeScores scores_without(int member, const double* guesses, const double* priors);
  /// log Z(N) − log Z(N without `member`), less the ½ log(2π/D_jj) that the kernel leaves out too.
  double log_gain(int member) const;

  void add(int candidate);
  void remove(int member);

  /// Draws the column given N and puts it in. Column::draw() explains `relaxation`, which is used
  /// only if N has not changed.
  void draw(double relaxation, Rng& rng);

 private:
  void factor(std::span<const int> neighbours);
  /// The rows of the factor that are kept up: those of L⁻ᵀ, each in a slot, then Q, and then z.
  double* rows(int column) { return factor_.column(column) + top_; }
  const double* rows(int column) const { return factor_.column(column) + top_; }
  int size() const { return count(members_); }
  int height() const { return capacity_ + padded(nodes_ + 1); }
  int slot_of(int member) const;
  /// Sets `combined_` to the rows times `weights_`.
  void combine(int columns);
  /// Sets `weights_` to the unit vector that only `member` explains, and combines by it.
  void isolate(int member);
  void explain(const double* candidates, int columns, double sign);

  DeferredPrecision* precision_ = nullptr;
  int node_ = 0;
  int nodes_ = 0;
  bool has_changed_ = false;
  int top_ = 0;               // The rows that the first factorisation needs for L.
  int capacity_ = 0;          // The number of slots.
  std::vector<int> members_;  // By slot.
  std::vector<int> columns_;  // 0, 1, 2, ...
  std::vector<double> weights_;
  PaddedMatrix factor_;
  PaddedMatrix combined_;
  PaddedMatrix statistics_;  // s and r.
};

}  // namespace blockggm
