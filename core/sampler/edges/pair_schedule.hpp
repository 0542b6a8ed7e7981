#pragma once

#include <vector>

#include "core/base/archive.hpp"
#include "core/base/random.hpp"
#include "core/sampler/flip_attempt.hpp"

namespace blockggm {

/// Decides which edges get pair moves: those between strongly correlated variables, and those that
/// burn-in finds a pair move to flip more readily than a scan. The turns never depend on the
/// present state.
class PairSchedule {
 public:
  /// `inverse_scale` is D + U.
  explicit PairSchedule(const Matrix& inverse_scale);

  /// Lists, in random order, the other ends of the edges that get a turn at a visit to `node`.
  void draw(int node, Rng& rng, std::vector<int>& others) const;

  // For burn-in. `passing` is the probability of the first stage.
  void observe_pair(int node, int other, double passing);
  void observe_scan(int node, const double* passing, const std::uint8_t* is_present);
  /// Ends a window of burn-in. After the last, only the rates are kept.
  void adapt(const Matrix& inverse_scale, bool is_last);

  void transfer(Archive& archive);

 private:
  /// Of what burn-in has seen, by edge and end. Earlier windows count for less.
  struct Seen {
    double visits = 0;
    Matrix presence;
    Matrix scan_flips;
    Matrix pair_turns;
    Matrix pair_flips;

    void transfer(Archive& archive);
  };
  Seen& seen();

  Matrix rates_;  // Turns at a visit to the column.
  std::optional<Seen> seen_;
};

}  // namespace blockggm
