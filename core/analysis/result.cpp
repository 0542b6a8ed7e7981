#include "core/analysis/result.hpp"

#include "core/posterior/pooling.hpp"

namespace blockggm {

std::optional<Result> make_result(Problem problem, std::vector<ChainOutput> chains,
                                  const Selection& selection) {
  if (started_chains(chains).empty()) return std::nullopt;
  Result result{std::move(problem), std::move(chains), selection, {}, {}};
  result.summary = summarise_posterior(result.problem, result.chains);
  if (result.problem.learns_groups())
    result.problem.sparse.value().groups = result.summary.partition;
  for (const Problem& network : result.problem.networks) {
    auto outputs = network_outputs(result.chains, count(result.networks));
    result.networks.push_back(make_result(network, std::move(outputs), selection).value());
  }
  std::vector<const PosteriorSummary*> all{&result.summary};
  for (const Result& network : result.networks) all.push_back(&network.summary);
  result.findings = result.problem.findings;
  result.verdict = judge_networks(all, selection).heeding(result.findings);
  return result;
}

Result analyse(const Spec& spec, Data data, int threads, const Observer& observer,
               const Briefing& briefing) {
  check_count("threads", threads, 1, std::numeric_limits<int>::max());
  Findings findings = spec.findings;
  Problem problem = prepare(spec.problem, std::move(data), findings);
  review(spec.sampling, problem, findings);
  const Sampling sampling = settle(spec.sampling, problem, findings);
  if (briefing) briefing(findings, sampling);
  const Rng streams = fit_streams(spec.seed, spec.stream.data_set, spec.stream.method);
  std::vector<ChainOutput> chains = run_chains(problem, sampling, streams, threads, observer);
  if (const auto error = sampling.rule.shortfall(chains))
    findings.push_back(target_missed("the fit", *error));
  problem.findings = std::move(findings);
  return make_result(std::move(problem), std::move(chains), sampling.selection).value();
}

}  // namespace blockggm
