#pragma once

#include <optional>
#include <vector>

#include "core/sampler/chain_graph.hpp"
#include "core/sampler/collapsed/schedule.hpp"
#include "core/sampler/collapsed/survey.hpp"

namespace blockggm {

/// The mean Σ over a window of burn-in.
struct CovarianceWindow {
  int length = 0;
  Matrix sum;

  void add(const Precision& posterior);
  /// Returns the mean, and starts the next window.
  Matrix close() { return std::exchange(sum, {}) / std::exchange(length, 0); }
  void transfer(Archive& archive, const std::string& owner) {
    archive(owner + "window_length", length)(owner + "covariance_sum", sum);
  }
};

/// Learns the Frame for shift and swap moves over windows of burn-in.
class FrameTuner {
 public:
  /// Lists, in increasing order, blocks that must be candidates however certain each is alone.
  using FurtherCandidates = std::function<std::vector<int>(Survey&)>;

  /// `free_blocks` must outlive the tuner. It does nothing without any, or unless `is_enabled`.
  FrameTuner(const std::vector<int>& free_blocks, bool is_enabled)
      : free_blocks_(&free_blocks), is_enabled_(is_enabled && !free_blocks.empty()) {}

  bool is_enabled() const { return is_enabled_; }
  const std::optional<Frame>& frame() const { return frame_; }
  void set_data(const Precision& posterior) {
    if (frame_) frame_->set_data(posterior);
  }

  void observe(const Precision& posterior);
  /// Ends a window: builds the frame from it, and says what that foresees.
  Forecast rebuild(const BlockGraph& graph, const Precision& posterior,
                   const Survey::PriorOdds& prior_odds, const MoveSchedule& schedule,
                   const FurtherCandidates& further);

  /// Adds, in turn, each block that the approximation at the present K decisively calls for, and
  /// returns whether there was one. K is then out of date. This is not a reversible move: it lets
  /// burn-in cross to graphs whose K is too far away for any that is. It never removes a block: the
  /// approximation's evidence for one is at most of the order of b*, however close the dependence,
  /// so it would throw every chain out of the true graph of collinear data with few rows.
  bool climb(ChainGraph& state, const Precision& posterior, const Survey::PriorOdds& prior_odds);

  /// On loading, builds the frame again for `posterior`.
  void transfer(Archive& archive, const Partition& partition, const Precision& posterior);

 private:
  FrameBasis survey_basis(const BlockGraph& graph, Matrix precision, Matrix covariance) const;

  const std::vector<int>* free_blocks_;
  bool is_enabled_;
  CovarianceWindow window_;
  Matrix precision_sum_;
  std::vector<Rivalry> rivalries_;
  std::optional<FrameBasis> basis_;
  std::optional<Frame> frame_;
};

}  // namespace blockggm
