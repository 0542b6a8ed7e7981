#pragma once

#include "core/analysis/prepare.hpp"
#include "core/analysis/run_chains.hpp"
#include "core/posterior/verdict.hpp"

namespace blockggm {

/// All that is known of one fit. core/analysis/arrays.hpp lists it as named arrays.
struct Result {
  Problem problem;  ///< Groups that were learnt are replaced by their estimate.
  std::vector<ChainOutput> chains;
  Selection selection;
  PosteriorSummary summary;
  Verdict verdict;
  Findings findings{};  ///< On the data and the settings.
  /// One for each of Problem::networks. Their verdicts are their own, and the first's is on all.
  std::vector<Result> networks{};
};

/// Pools chains that were run elsewhere. They may differ in length and thinning, or be in burn-in
/// still. Nothing if all are.
std::optional<Result> make_result(Problem problem, std::vector<ChainOutput> chains,
                                  const Selection& selection);

/// All that decides the numbers of a fit, besides its data.
struct Spec {
  ProblemSpec problem;
  SamplingSpec sampling;
  std::uint64_t seed = kDefaultSeed;
  FitName stream;       ///< The fit of a study whose random numbers it takes, if any.
  Findings findings{};  ///< Those of reading the data.
};

/// Is told what was found and settled, before the chains begin.
using Briefing = std::function<void(const Findings&, const Sampling&)>;

/// The whole way on one machine: prepare(), settle(), run_chains() and make_result().
Result analyse(const Spec& spec, Data data, int threads = 1, const Observer& observer = {},
               const Briefing& briefing = {});

}  // namespace blockggm
