#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/archive.hpp"
#include "core/sampler/flip_attempt.hpp"

namespace blockggm {

/// Posterior inclusion probabilities, with one entry for each of Partition::blocks().
struct InclusionEstimate {
  std::vector<double> probability;
  /// The Monte Carlo standard error: the larger of the batch-means one and that between chains.
  std::vector<double> error;
  /// Split R-hat of the block's indicator: 1 if it never varies, and infinite if chains or their
  /// halves are stuck at different values.
  std::vector<double> rhat;
  /// The largest difference between two chains' probabilities.
  std::vector<double> spread;
};

/// A chain's evidence on each block, in batches that double in length as the chain grows.
class InclusionTally {
 public:
  explicit InclusionTally(int blocks = 0) : blocks_(blocks) {}

  static int most_batches(int blocks) { return blocks <= 5000 ? 32 : blocks <= 50000 ? 16 : 8; }

  /// Counts one iteration that made `attempts` and `edges`, and ended with the blocks `indicators`.
  void add(std::span<const std::uint8_t> indicators, double weight,
           std::span<const FlipAttempt> attempts = {}, const EdgeAttempts& edges = {});

  /// Pools chains, which may differ in length. Chains with no iterations are passed over.
  static InclusionEstimate estimate(std::span<const InclusionTally* const> chains);

  void transfer(Archive& archive);

  struct Batch {
    double weight = 0;
    std::vector<double> present;  ///< By block: the weight of the iterations that had it.
    /// By block, four values: attempts to add it, their summed acceptance, and the same to remove.
    std::vector<double> attempts;

    void transfer(Archive& archive) {
      archive("weight", weight)("present", present)("attempts", attempts);
    }
  };

 private:
  int blocks_;
  std::int64_t iterations_ = 0;
  std::int64_t batch_length_ = 1;
  std::vector<Batch> batches_;
};

}  // namespace blockggm
