#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/gwishart/patch.hpp"
#include "core/model/problem.hpp"
#include "core/sampler/burn_in.hpp"
#include "core/sampler/chain_graph.hpp"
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
  EdgeAttempts edges;  ///< Empty unless the sampler sweeps single edges.
};

struct SamplerInputs {
  const Problem& problem;         ///< Must outlive the sampler.
  const ObservationModel& model;  ///< Gives n and the first scatter matrix.
  SamplerSettings settings;
  std::int64_t burn_in = 0;  ///< The sampler tunes itself during these iterations, and never after.
  Rng rng;
  int index = 0;  ///< The chain's number, which decides a dispersed start.
  PriorMaker prior{};

  double posterior_shape() const { return problem.shape + model.degrees(); }
};

/// A Markov chain on (G, K) given a scatter matrix, which may change between iterations.
class Sampler {
 public:
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  void set_scatter(const Matrix& scatter, const std::optional<Rescaling>& rescaling = {});
  /// One iteration. Its numbers do not depend on `threads`.
  const StepReport& step(int threads);

  const BlockGraph& graph() const { return graph_; }
  double start_density() const { return start_density_; }
  const PriorState& prior() const { return state_.prior(); }
  const Partition& groups() const { return state_.groups(); }
  const Precision& precision() const { return posterior_; }

  /// U is not saved here, so set_scatter() must follow loading.
  void transfer(Archive& archive);

 protected:
  explicit Sampler(const SamplerInputs& inputs);

  /// The stream of iteration number `iteration`, counted from 0.
  Rng stream(std::int64_t iteration) const { return rng_.stream(iteration); }

  const Problem& problem_;
  const SamplerSettings settings_;
  const BurnIn burn_in_;
  const Rng rng_;
  std::int64_t iteration_ = 0;
  const double start_density_;
  ChainGraph state_;
  const BlockGraph& graph_ = state_.graph();
  const std::vector<int>& free_blocks_ = state_.free_blocks();
  Precision posterior_;
  Patch patch_;

 private:
  Sampler(const SamplerInputs& inputs, Rng start);

  virtual void iterate(StepReport& report, int threads) = 0;
  virtual void scatter_changed() {}
  virtual void transfer_tuning(Archive& archive) = 0;

  const Rng prior_rng_ = rng_.stream("prior");
  StepReport report_;
  std::optional<Vector> units_;  // The last Rescaling::prior.
};

/// The probability that a free block is present at the start of chain number `index`.
double starting_density(Start start, int index, int variables);

}  // namespace blockggm
