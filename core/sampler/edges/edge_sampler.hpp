#pragma once

#include "core/sampler/collapsed/collapsed.hpp"
#include "core/sampler/edges/edge_sweep.hpp"

namespace blockggm {

/// The collapsed sampler for single edges under a diagonal D, described in
/// docs/methods/single-edges.md. An iteration is an EdgeSweep, whose PairExchange is also the
/// second stage of the shifts.
class EdgeSampler final : public CollapsedSampler {
 public:
  EdgeSampler(const SamplerInputs& inputs, const MovePlan& plan);

 private:
  void choose_turns(Rng& rng) override;
  void move_locally(Rng& rng, StepReport& report, int threads) override;
  void shift(Rng& rng, StepReport& report, int threads) override;
  Decision confirm_shift(std::span<const int> edges, double log_ratio, double guess,
                         Rng& rng) override;
  void begin_shifts() override { sweep_.open_exchange(); }
  void end_shifts() override { sweep_.close_exchange(); }
  void observe() override { sweep_.read_guesses(); }
  Forecast end_window(const Survey::PriorOdds& prior_odds, int threads) override;
  void transfer_tuning(Archive& archive) override;

  EdgeSweep sweep_;
};

}  // namespace blockggm
