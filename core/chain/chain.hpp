#pragma once

#include <cstdint>
#include <memory>

#include "core/chain/recorder.hpp"

namespace blockggm {

/// Networks and their running totals: a resumable value that does one iteration a call. A chain
/// built from the same arguments and given load(save(chain)) goes on with bit-identical numbers,
/// for any number of threads.
class Chain {
 public:
  /// `problem` must outlive the chain. `streams` names the fit, and `index`, from 0, the chain.
  Chain(const Problem& problem, const ChainSettings& settings, const Rng& streams, int index)
      : Chain(problem, make_model(problem), settings, streams, index) {}
  /// The same with `model` in place of the problem's own.
  Chain(const Problem& problem, std::unique_ptr<ObservationModel> model,
        const ChainSettings& settings, const Rng& streams, int index)
      : Chain(problem, make_networks(problem, std::move(model), settings, streams, index),
              settings) {}
  Chain(const Problem& problem, Networks networks, const ChainSettings& settings);

  /// One iteration of each network in turn, on up to `threads` OpenMP threads. Throws
  /// NumericalError on a breakdown.
  void step(int threads = 1);

  /// Iterations so far, burn-in included.
  std::int64_t steps() const { return steps_; }
  ChainOutput output() const;

  void transfer(Archive& archive);

 private:
  BurnIn burn_in_;
  std::int64_t steps_ = 0;
  Networks networks_;
  std::vector<std::unique_ptr<Recorder>> recorders_;  // One for each network.
};

/// The output within a saved chain, without rebuilding its samplers.
ChainOutput saved_output(const Record& chain);

}  // namespace blockggm
