#pragma once

#include <optional>
#include <vector>

#include "core/gwishart/direct.hpp"
#include "core/sampler/auxiliary.hpp"
#include "core/sampler/cholesky_jump.hpp"
#include "core/sampler/sampler.hpp"
#include "core/sampler/scale_tuner.hpp"

namespace blockggm {

/// Block Double Reversible Jump: Algorithm 1 of Colombi et al., with the corrections listed in
/// docs/evidence/paper-study.md. An iteration is one proposal and one new K. With groups of one it
/// is the DRJ of Lenkoski (2013).
class BdrjSampler final : public Sampler {
 public:
  explicit BdrjSampler(const SamplerInputs& inputs);

 private:
  struct Proposal {
    int block = -1;        ///< −1 if the prior fixes every block.
    double log_ratio = 0;  ///< log q(G | G′) − log q(G′ | G).
  };

  /// The direct draws of a coming iteration, made on the guess that G stays as it is.
  struct Ahead {
    Proposal proposal;
    Matrix auxiliary;
    Matrix precision;
  };

  struct DirectWorkspace {
    DirectSampler prior;
    DirectSampler posterior;
  };

  void iterate(StepReport& report, int threads) override;
  void scatter_changed() override;
  void transfer_tuning(Archive& archive) override;

  bool iterate_gibbs(int threads);
  bool iterate_direct(int threads);
  void draw_ahead(int threads);
  void draw_direct_auxiliary(std::int64_t iteration, int thread, Ahead& ahead);
  void draw_direct_posterior(std::int64_t iteration, int thread, Matrix& precision);

  Proposal propose(Rng& rng) const;
  /// Steps 1.3 to 1.6. On acceptance flips the block, and leaves K′ in `jump_`.
  bool decide(const Proposal& proposal, const Matrix& auxiliary, Rng& rng);
  void list_blocks();

  ScaleTuner tuner_;
  double scale_unit_;
  std::array<std::vector<int>, 2> blocks_by_state_;  // Free blocks: absent, present.
  CholeskyJump jump_;

  std::optional<AuxiliaryMatrix> auxiliary_;
  BlockPath path_;

  std::vector<DirectWorkspace> direct_;
  std::vector<Ahead> ahead_;  // The next iteration is last.
  bool scatter_varies_ = false;
};

}  // namespace blockggm
