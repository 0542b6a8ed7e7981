#pragma once

#include <cstdint>
#include <memory>

#include "core/chain/output.hpp"
#include "core/chain/settings.hpp"
#include "core/sampler/burn_in.hpp"

namespace blockggm {

class Recorder;
class Sampler;

/// A sampler, an observation model and their running totals: a resumable value that does one
/// iteration a call. A chain built from the same arguments and given load(save(chain)) goes on
/// with bit-identical numbers, for any number of threads.
class Chain {
 public:
  /// `problem` must outlive the chain. `streams` names the fit, and `index`, from 0, the chain.
  Chain(const Problem& problem, const ChainSettings& settings, const Rng& streams, int index);
  /// The same with `model` in place of the problem's own.
  Chain(const Problem& problem, std::unique_ptr<ObservationModel> model,
        const ChainSettings& settings, const Rng& streams, int index);
  Chain(const Chain&) = delete;
  Chain& operator=(const Chain&) = delete;
  ~Chain();

  /// One iteration, on up to `threads` OpenMP threads. Throws NumericalError on a breakdown.
  void step(int threads = 1);
  /// Iterations so far, burn-in included.
  std::int64_t steps() const { return steps_; }

  ChainOutput output() const;
  void transfer(Archive& archive);

 private:
  BurnIn burn_in_;
  std::int64_t steps_ = 0;
  Rng model_rng_;  // Each iteration takes a stream of it.
  std::unique_ptr<ObservationModel> model_;
  std::unique_ptr<Sampler> sampler_;
  std::unique_ptr<Recorder> recorder_;
};

/// The output within a saved chain, without rebuilding its sampler.
ChainOutput saved_output(const Record& chain);

}  // namespace blockggm
