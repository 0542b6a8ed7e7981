#include "core/analysis/result.hpp"

#include "core/posterior/pooling.hpp"

namespace blockggm {

std::optional<Result> make_result(Problem problem, std::vector<ChainOutput> chains,
                                  const Selection& selection) {
  if (started_chains(chains).empty()) return std::nullopt;
  PosteriorSummary summary = summarise_posterior(problem, chains);
  if (problem.learns_groups()) problem.sparse.value().groups = summary.partition;
  Verdict verdict = judge_convergence(summary, selection).with_doubts(problem.doubts);
  return Result{std::move(problem), std::move(chains), selection, std::move(summary),
                std::move(verdict)};
}

Result analyse(const Spec& spec, Data data, int threads, const Observer& observer,
               const Briefing& briefing) {
  check_count("threads", threads, 1, std::numeric_limits<int>::max());
  Findings findings;
  Problem problem = prepare(spec.problem, std::move(data), findings);
  review(spec.sampling, problem, findings);
  const Sampling sampling = settle(spec.sampling, problem, findings);
  if (briefing) briefing(findings, sampling);
  const Rng streams = fit_streams(spec.seed, spec.stream.data_set, spec.stream.method);
  std::vector<ChainOutput> chains = run_chains(problem, sampling, streams, threads, observer);
  Result result = make_result(std::move(problem), std::move(chains), sampling.selection).value();
  result.findings = std::move(findings);
  return result;
}

}  // namespace blockggm
