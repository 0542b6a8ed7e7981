#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/gwishart/patch.hpp"
#include "core/model/problem.hpp"
#include "core/sampler/flip_attempt.hpp"
#include "core/sampler/settings.hpp"

namespace blockggm {

/// min(1, e^`log_ratio`), and 0 for NaN.
inline double acceptance_probability(double log_ratio) {
  return log_ratio >= 0 ? 1 : log_ratio > -700 ? std::exp(log_ratio) : 0;
}

/// What one iteration did.
struct StepReport {
  double weight = 1;  ///< Of the state that it ended in.
  int proposals = 0;
  int accepted = 0;
  std::vector<FlipAttempt> attempts;
};

struct SamplerInputs {
  const Problem& problem;         ///< Must outlive the sampler.
  const ObservationModel& model;  ///< Gives n and the first scatter matrix.
  SamplerSettings settings;
  std::int64_t burn_in = 0;  ///< The sampler tunes itself during these iterations, and never after.
  Rng rng;
  int index = 0;  ///< The chain's number, which decides a dispersed start.
};

/// A Markov chain on (G, K) given a scatter matrix, which may change between iterations.
class Sampler {
 public:
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  /// Once a model has begun to change U it does so before every iteration, so U is not saved here.
  void set_scatter(const Matrix& scatter, const std::optional<Rescaling>& rescaling = {});
  /// One iteration. Its numbers do not depend on `threads`.
  const StepReport& step(int threads);

  const BlockGraph& graph() const { return graph_; }
  const Precision& precision() const { return posterior_; }

  void transfer(Archive& archive);

 protected:
  explicit Sampler(const SamplerInputs& inputs);

  /// The stream of iteration number `iteration`, counted from 0.
  Rng stream(std::int64_t iteration) const { return rng_.stream(iteration); }
  /// log π(G with `block` flipped) − log π(G).
  double log_prior_ratio(int block) const;

  const Problem& problem_;
  const SamplerSettings settings_;
  const std::int64_t burn_in_;
  const Rng rng_;
  std::vector<int> free_blocks_;  // Those that the prior does not fix.
  std::int64_t iteration_ = 0;
  BlockGraph graph_;
  Precision posterior_;
  Patch patch_;
  Vector log_units_;  // Of the latest Rescaling::prior, if there is one.

 private:
  virtual void iterate(StepReport& report, int threads) = 0;
  virtual void scatter_changed() {}
  virtual void transfer_tuning(Archive& archive) = 0;

  StepReport report_;
};

std::unique_ptr<Sampler> make_sampler(const SamplerInputs& inputs);

}  // namespace blockggm
