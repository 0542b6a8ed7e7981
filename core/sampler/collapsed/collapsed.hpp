#pragma once

#include <span>
#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/collapsed/frame_tuner.hpp"
#include "core/sampler/collapsed/link_schedule.hpp"
#include "core/sampler/collapsed/shift.hpp"
#include "core/sampler/moves.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// What the EdgeSampler and the BlockSampler share. docs/methods/samplers.md describes them.
/// An iteration makes the subclass's local moves, and then the moves that
/// shift all of K at once, for as long as a Frame of it is small enough to keep.
class CollapsedSampler : public Sampler {
 protected:
  /// The log prior ratio of a flip, and the guess s at its log(I_G′/I_G).
  struct PriorTerms {
    double prior = 0;
    double guess = 0;
  };

  struct TurnResult {
    Decision decision;
    /// If the turn led to a proposal: about how likely that was to succeed, at even chances.
    std::optional<double> mobility;
  };

  CollapsedSampler(const SamplerInputs& inputs, const MovePlan& plan);

  bool is_tuning() const { return burn_in_.covers(iteration_); }
  /// Reads shared state only.
  PriorTerms prior_terms(int block) const;
  /// Decides on `turn`, whose posterior weight is known, by `decide(log ρ − s, s)`.
  template <class Decide>
  TurnResult weigh(const Turn& turn, double log_weight, Decide decide) const {
    const bool present = graph_.has(turn.block);
    const auto [prior, guess] = prior_terms(turn.block);
    const double log_ratio = log_weight + prior - guess;
    const double log_chances = std::log(turn.chance(!present) / turn.chance(present));
    return {decide(log_ratio + log_chances, guess), acceptance_probability(log_ratio)};
  }
  /// Reports a turn, and flips its block if it was accepted. Burn-in learns from it.
  void record(MoveKind kind, int block, const TurnResult& result, StepReport& report);

  /// Sets `turns_`.
  virtual void choose_turns(Rng& rng);
  /// The turns of `turns_[kShiftMove]`, and those of links, under the frame.
  virtual void shift(Rng& rng, StepReport& report, int threads);
  /// At the end of a window of burn-in: rebuilds the frame, and says what that foresees.
  virtual Forecast end_window(const Survey::PriorOdds& prior_odds, int threads);
  void transfer_tuning(Archive& archive) override;

  MovePlan plan_;
  Exchange exchange_;
  MoveSchedule schedule_;
  FrameTuner tuner_;
  Turns turns_;

 private:
  /// Redraws K, and makes the moves that hold most of it fixed.
  virtual void move_locally(Rng& rng, StepReport& report, int threads) = 0;
  /// As Exchange::decide(), for a shift, and keeps the auxiliary draw if that is accepted. Calls
  /// stand between the other two.
  virtual Decision confirm_shift(std::span<const int> blocks, double log_ratio, double guess,
                                 Rng& rng) = 0;
  virtual void begin_shifts() {}
  virtual void end_shifts() {}
  /// Whether `block`, whichever its state, is left to another move.
  virtual bool is_reserved(int /*block*/) const { return false; }
  /// Follows each iteration of burn-in, once the exchange's guesses have moved.
  virtual void observe() {}

  void iterate(StepReport& report, int threads) final;
  void scatter_changed() final { tuner_.set_data(posterior_); }
  void tune(Rng& rng, int threads);

  /// For flipping `blocks` in turn.
  PriorTerms prior_terms(std::span<const int> blocks);
  void walk_link(const Turn& turn, Rng& rng, StepReport& report, int threads);
  /// These return whether the move was accepted.
  bool try_shift(const Turn& turn, Rng& rng, StepReport& report);
  bool try_swap(const Turn& turn, Rng& rng, StepReport& report);
  Decision shift_together(std::span<const int> blocks, Rng& rng, StepReport& report);

  ShiftMove shift_;
  std::optional<LinkSchedule> links_;
  std::vector<Turn> link_turns_;
  BlockPath link_path_;
  ExchangeWorkspace link_workspace_;
};

}  // namespace blockggm
