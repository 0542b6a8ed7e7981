#pragma once

#include <array>
#include <vector>

#include "core/base/random.hpp"
#include "core/sampler/collapsed/survey.hpp"
#include "core/sampler/flip_attempt.hpp"

namespace blockggm {

enum MoveKind { kPathMove, kShiftMove, kMoveKinds };

/// What a frame foresees for the blocks that it can move.
struct Forecast {
  struct Candidate {
    int block;
    double variance;  ///< p(1 − p).
    bool is_likely;
  };
  std::vector<Candidate> candidates;
  std::vector<Rivalry> rivalries;
};

/// A turn to move `block`, or to swap it with its rival if it has one.
struct Turn {
  int block = 0;
  int rival = -1;
  double rate = 0;  ///< How many such turns an iteration has.
  /// The chance that a turn leads to a proposal, where the block is absent and where it is present.
  /// A nearly certain block is seldom asked to leave its usual state, but soon asked to return.
  double chance_if_absent = 1;
  double chance_if_present = 1;

  double chance(bool is_present) const { return is_present ? chance_if_present : chance_if_absent; }
  void transfer(Archive& archive);
};

/// Sets `turns` to each of `rates` as often as its rate says, rounded up or down, in random order.
void draw_turns(std::span<const Turn> rates, Rng& rng, std::vector<Turn>& turns);

using Turns = std::array<std::vector<Turn>, kMoveKinds>;

/// Decides which moves get a turn in an iteration. Burn-in learns which blocks are uncertain and
/// how readily each kind of move flips them. The turns never depend on the present state.
class MoveSchedule {
 public:
  /// Starts with one path move for each of `free_blocks`, out of `blocks` in all. They must
  /// outlive the schedule. Without any it holds nothing.
  MoveSchedule(int blocks, std::span<const int> free_blocks);

  /// Lists an iteration's turns in random order. On average they make one proposal a free block.
  void draw(Rng& rng, Turns& turns) const;

  void observe(MoveKind kind, const FlipAttempt& attempt);
  /// p(1 − p) for `block`, from the acceptance seen so far.
  double variance(int block) const;

  /// Sets the rates from `forecast` and what has been observed, and then discounts the latter.
  /// The candidates get turns of shifts only `with_shifts`.
  void adapt(const Forecast& forecast, bool with_shifts);

  void transfer(Archive& archive);

 private:
  /// The mean acceptance of additions plus that of removals: 1 over the relaxation time.
  double mobility(MoveKind kind, int block) const;
  double extra_rate(int block, double foreseen_variance) const;
  double shift_share(int block) const;
  Turn shift_move(const Forecast::Candidate& candidate, double rate) const;

  std::span<const int> free_blocks_;
  std::vector<double> path_rates_;  // By block.
  std::vector<Turn> shift_turns_;
  std::array<Matrix, kMoveKinds>
      seen_;  // By block: additions, their acceptance, and removals' too.
};

}  // namespace blockggm
