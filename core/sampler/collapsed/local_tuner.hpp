#pragma once

#include <vector>

#include "core/sampler/collapsed/schedule.hpp"

namespace blockggm {

/// Learns the mean Σ for local shifts over windows of burn-in, and which blocks need them.
class LocalTuner {
 public:
  /// `free_blocks` must outlive the tuner. It does nothing unless `is_enabled`.
  LocalTuner(const std::vector<int>& free_blocks, bool is_enabled)
      : free_blocks_(&free_blocks), is_enabled_(is_enabled) {}

  bool is_enabled() const { return is_enabled_; }
  const Matrix& mean_covariance() const { return mean_covariance_; }

  void observe(const Precision& posterior);
  /// Ends a window, and surveys the blocks that are present and the most promising of the others.
  Forecast rebuild(const BlockGraph& graph, const Precision& posterior,
                   const Survey::PriorOdds& prior_odds, int threads);

  void transfer(Archive& archive);

 private:
  const std::vector<int>* free_blocks_;
  bool is_enabled_;
  int window_length_ = 0;
  Matrix covariance_sum_;
  Matrix mean_covariance_;
};

}  // namespace blockggm
