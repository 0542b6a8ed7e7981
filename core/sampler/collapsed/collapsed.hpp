#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/collapsed/frame_tuner.hpp"
#include "core/sampler/collapsed/shift.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The moves to make after burn-in. Each is valid alone, and can be tested and timed alone.
struct Moves {
  bool path = true;
  bool shift = true;
  bool swap = true;
};

/// The default sampler, described in docs/samplers.md. An iteration is as many proposals as there
/// are free blocks, with Gibbs sweeps between them.
class CollapsedSampler final : public Sampler {
 public:
  explicit CollapsedSampler(const SamplerInputs& inputs, Moves moves = {});

 private:
  struct Worker {
    explicit Worker(int size) : patch(size), exchange(size) {}

    BlockPath path;
    Patch patch;
    ExchangeWorkspace exchange;
  };

  void iterate(StepReport& report, int threads) override;
  void scatter_changed() override;
  void transfer_tuning(Archive& archive) override;

  /// The log prior ratio and the guess s, for flipping `block`.
  std::pair<double, double> prior_terms(int block) const;
  /// Reads shared state only, and leaves an accepted move in `worker`.
  Decision try_path(int block, Worker& worker, Rng rng) const;
  void run_path_moves(const Rng& streams, StepReport& report, int threads);
  /// These return false if the frame has become unusable.
  bool try_shift(const FrameMove& move, Rng& rng, StepReport& report);
  bool try_swap(const FrameMove& move, Rng& rng, StepReport& report);
  void run_frame_moves(Rng& rng, StepReport& report);
  /// Reports a turn at `blocks`, and flips them if it was accepted.
  void record(std::span<const int> blocks, const Decision& decision, StepReport& report);
  void learn_from(MoveKind kind, int block, const Decision& decision);
  void tune(Rng& rng);

  Moves moves_;
  Exchange exchange_;
  Schedule schedule_;
  FrameTuner tuner_;
  ShiftMove shift_;
  std::vector<int> path_blocks_;
  std::vector<FrameMove> frame_moves_;
  std::vector<Worker> workers_;
  std::vector<Decision> decisions_;
};

}  // namespace blockggm
