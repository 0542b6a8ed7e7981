#pragma once

#include <memory>

#include "core/chain/output.hpp"
#include "core/chain/settings.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// One graph of a chain, with its prior and the moves that sample it. It may read the chain's other
/// networks, which stand still while it moves.
class SampledNetwork {
 public:
  virtual ~SampledNetwork() = default;

  /// One iteration, whose number counts from 0. Its numbers must not depend on `threads`.
  virtual const StepReport& step(std::int64_t iteration, int threads) = 0;

  /// 1 or 0 for each block of its problem's partition.
  virtual const std::vector<std::uint8_t>& present() const = 0;
  virtual NetworkState state() const = 0;
  virtual double log_likelihood() const = 0;
  /// Its other unknowns that are stored as draws. Scalars are also traced.
  virtual std::vector<LabelledArray> parameters() const { return {}; }
  /// The probability that a free block was present in its first graph.
  virtual double start_density() const = 0;
  /// The model of the rows that it explains, unless that is another network's.
  virtual ObservationModel* model() const { return nullptr; }
  /// As ChainOutput::covariance_error.
  virtual double covariance_error() const { return 0; }

  virtual void transfer(Archive& archive) = 0;
};

/// The graph of the precision matrix of the rows that `model` supplies. `problem` must outlive it,
/// `stream` is its own, and `index` numbers the chain.
std::unique_ptr<SampledNetwork> precision_network(const Problem& problem,
                                                  std::unique_ptr<ObservationModel> model,
                                                  const ChainSettings& settings, const Rng& stream,
                                                  int index, const PriorMaker& prior = {});

/// The unknowns of a prior that watches several graphs. Each of those networks takes from it a
/// PriorState, which gives the odds of a flip at these unknowns.
class SharedPrior {
 public:
  virtual ~SharedPrior() = default;

  /// Redraws them given all the graphs, once each has had its iteration.
  virtual void update(std::int64_t iteration) = 0;
  virtual void transfer(Archive& archive) = 0;
};

/// All that moves in a chain.
struct Networks {
  std::unique_ptr<SharedPrior> prior;  ///< If there is one.
  /// That of the problem itself, and then one for each of Problem::networks.
  std::vector<std::unique_ptr<SampledNetwork>> list;
};

/// The networks of chain number `index`, where the first has `model`. `streams` names the fit.
Networks make_networks(const Problem& problem, std::unique_ptr<ObservationModel> model,
                       const ChainSettings& settings, const Rng& streams, int index);

}  // namespace blockggm
