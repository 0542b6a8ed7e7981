#pragma once

#include <exception>
#include <span>
#include <utility>
#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/collapsed/frame_tuner.hpp"
#include "core/sampler/collapsed/local_shift.hpp"
#include "core/sampler/collapsed/local_tuner.hpp"
#include "core/sampler/collapsed/shift.hpp"
#include "core/sampler/edges/edge_sweep.hpp"
#include "core/sampler/edges/whole_block_move.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The moves to make after burn-in. Each is valid alone, and can be tested and timed alone.
struct Moves {
  bool path = true;  ///< For single edges, the scan.
  bool shift = true;
  bool swap = true;
  bool relocation = true;
  bool pair = true;
  bool whole_block = true;
  bool junction = true;
  bool regraft = true;
  bool always_local = false;  ///< Makes the shifts local even where a frame would serve.
  /// Adds swaps of neighbouring candidates, whether or not they are rivals.
  bool always_swap = false;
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
    LocalShift shift;
    ExchangeWorkspace exchange;
  };

  struct Outcome {
    Decision decision;
    /// If the turn led to a proposal: about how likely that was to succeed, at even chances.
    std::optional<double> mobility;
    std::exception_ptr failure{};
  };

  void iterate(StepReport& report, int threads) override;
  void scatter_changed() override;
  void transfer_tuning(Archive& archive) override;

  /// The correlation of a column with its last value, in the sweeps of the posterior K.
  double relaxation() const;

  /// The log prior ratio and the guess s, for flipping `block`.
  std::pair<double, double> prior_terms(int block) const;

  /// Unless there is an EdgeSweep, these read shared state only, and leave an accepted move in
  /// `worker`.
  Decision decide(std::span<const int> blocks, double log_ratio, double guess, Worker& worker,
                  Rng& rng);
  Outcome decide(const Turn& turn, double log_weight, Worker& worker, Rng& rng);
  Outcome try_path(const Turn& turn, Worker& worker, Rng rng);
  Outcome try_local_shift(const Turn& turn, Worker& worker, Rng rng);
  void run_local_moves(MoveKind kind, const Rng& streams, StepReport& report, int threads);

  /// These return whether the move was accepted.
  bool try_shift(const Turn& turn, Rng& rng, StepReport& report);
  bool try_swap(const Turn& turn, Rng& rng, StepReport& report);
  void run_frame_moves(Rng& rng, StepReport& report);

  /// These report a turn, and flip its blocks if it was accepted. Burn-in learns from single ones.
  void record(std::span<const int> blocks, const Decision& decision, StepReport& report);
  void record(MoveKind kind, int block, const Outcome& outcome, StepReport& report);

  /// Whether `block` is left to flip_junctions().
  bool is_junction(int block) const;
  void flip_junctions(Rng& rng, StepReport& report);
  void regraft_groups(Rng& rng, StepReport& report);
  void sweep_edges(Rng& rng, StepReport& report, int threads);

  void choose_turns(Rng& rng);
  void tune(Rng& rng, int threads);

  Moves moves_;
  Exchange exchange_;
  MoveSchedule schedule_;
  FrameTuner tuner_;
  LocalTuner local_tuner_;
  std::optional<EdgeSweep> edges_;  // Takes the place of path moves and of the Gibbs sweeps.
  std::optional<WholeBlockMove> whole_blocks_;
  ShiftMove shift_;
  Turns turns_;
  std::vector<Worker> workers_;
  std::vector<Outcome> outcomes_;
};

}  // namespace blockggm
