#pragma once

#include <optional>
#include <vector>

#include "core/gwishart/direct.hpp"
#include "core/sampler/constant_ratio.hpp"
#include "core/sampler/path.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The birth-death sampler of Mohammadi and Wit (2015), for groups of one. Each edge is born or
/// dies at the rate min(1, its conditional Bayes factor × prior odds). An iteration is one jump and
/// one new K, and the state's weight is its expected waiting time.
///
/// Its posterior is approximate: the prior's constants come from ConstantRatioGuess, and K is
/// redrawn at jumps rather than at times of its own.
class BirthDeathSampler final : public Sampler {
 public:
  explicit BirthDeathSampler(const SamplerInputs& inputs);

 private:
  void iterate(StepReport& report, int threads) override;
  void scatter_changed() override;
  void transfer_tuning(Archive& archive) override;

  void count_common_neighbours();
  void flip(int block);
  void update_rates();

  ConstantRatioGuess guess_;
  std::optional<DirectSampler> direct_;
  BlockPath path_;
  Matrix draw_;
  Eigen::ArrayXd exponents_;
  Eigen::ArrayXd factors_;
  Eigen::MatrixXi common_neighbours_;
  std::vector<double> cumulative_rates_;  // Over free_blocks_; empty when out of date.
};

}  // namespace blockggm
