#pragma once

#include <exception>
#include <vector>

#include "core/sampler/blocks/local_shift.hpp"
#include "core/sampler/collapsed/collapsed.hpp"

namespace blockggm {

/// The collapsed sampler for blocks of any size. An iteration is a Gibbs sweep of K and as many
/// proposals as there are free blocks, each with the Exchange as its second stage.
class BlockSampler final : public CollapsedSampler {
 public:
  BlockSampler(const SamplerInputs& inputs, const MovePlan& plan);

 private:
  struct Worker {
    explicit Worker(int size) : patch(size), exchange(size) {}

    BlockPath path;
    Patch patch;
    LocalShift shift;
    ExchangeWorkspace exchange;
  };

  struct SpeculativeTurn {
    TurnResult result;
    std::exception_ptr failure{};
  };

  void choose_turns(Rng& rng) override;
  void move_locally(Rng& rng, StepReport& report, int threads) override;
  void shift(Rng& rng, StepReport& report, int threads) override;
  Decision confirm_shift(std::span<const int> blocks, double log_ratio, double guess,
                         Rng& rng) override;
  bool is_reserved(int block) const override;
  void observe() override {
    if (plan_.local_shift) window_.add(posterior_);
  }
  Forecast end_window(const Survey::PriorOdds& prior_odds, int threads) override;
  void transfer_tuning(Archive& archive) override;

  /// These read shared state only, and leave an accepted move in `worker`.
  TurnResult decide(const Turn& turn, double log_weight, Worker& worker, Rng& rng) const;
  TurnResult try_path(const Turn& turn, Worker& worker, Rng rng) const;
  TurnResult try_local_shift(const Turn& turn, Worker& worker, Rng rng) const;
  void run_side_by_side(MoveKind kind, const Rng& streams, StepReport& report, int threads);

  void flip_junctions(Rng& rng, StepReport& report);
  void regraft_groups(Rng& rng, StepReport& report);

  CovarianceWindow window_;
  Matrix mean_covariance_;  // Of the last window, for local shifts.
  std::vector<Worker> workers_;
  std::vector<SpeculativeTurn> speculated_;
};

}  // namespace blockggm
