#pragma once

#include <array>
#include <vector>

#include "core/base/random.hpp"
#include "core/chain/inclusion.hpp"

namespace blockggm {

enum MoveKind { kPathMove, kShiftMove, kMoveKinds };

/// Decides which blocks an iteration proposes, and by which move. Burn-in learns which blocks are
/// uncertain and how readily each move flips them. The choice never depends on the present state.
class Schedule {
 public:
  /// Starts with one path move for each of `free_blocks`, out of `blocks` in all.
  Schedule(int blocks, const std::vector<int>& free_blocks);

  /// Lists an iteration's proposals, as many as there are free blocks, each kind in random order.
  void draw(Rng& rng, std::array<std::vector<int>, kMoveKinds>& proposals) const;

  void observe(MoveKind kind, const FlipAttempt& attempt);
  /// p(1 − p) for `block`, from the acceptance seen so far.
  double uncertainty(int block) const;

  /// Sets the rates from what has been observed, and then discounts that. `foreseen` holds a
  /// frame's p(1 − p) for each block that has shift moves, and a negative number for the others.
  void adapt(const std::vector<double>& foreseen);

  void transfer(Archive& archive);

 private:
  /// The mean acceptance of additions plus that of removals: 1 over the relaxation time.
  double mobility(MoveKind kind, int block) const;

  const std::vector<int>* free_blocks_;
  std::array<std::vector<double>, kMoveKinds> rates_;  // Proposals an iteration, by block.
  std::array<Matrix, kMoveKinds>
      seen_;  // By block: additions, their acceptance, and removals' too.
};

}  // namespace blockggm
