#pragma once

#include <optional>
#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/collapsed/schedule.hpp"
#include "core/sampler/collapsed/shift.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The default sampler, described in docs/samplers.md. An iteration is as many proposals as there
/// are free blocks, with Gibbs sweeps between them.
class CollapsedSampler final : public Sampler {
 public:
  explicit CollapsedSampler(const SamplerInputs& inputs);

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

  /// Reads shared state only, and leaves an accepted move in `worker`.
  Decision try_path(int block, Worker& worker, Rng rng) const;
  void run_path_moves(const Rng& streams, StepReport& report, int threads);
  void run_shift_moves(Rng& rng, StepReport& report);
  Decision decide(int block, double log_weight, Worker& worker, Rng& rng) const;
  void record(MoveKind kind, int block, const Decision& decision, StepReport& report);

  void tune();
  std::vector<double> rebuild_frame();

  Exchange exchange_;
  Schedule schedule_;
  std::array<std::vector<int>, kMoveKinds> proposals_;
  std::vector<Worker> workers_;
  std::vector<Decision> decisions_;

  int window_length_ = 0;
  Matrix precision_sum_;
  Matrix covariance_sum_;
  std::optional<FrameBasis> basis_;
  std::optional<Frame> frame_;
  ShiftMove shift_;
};

}  // namespace blockggm
