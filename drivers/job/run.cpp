#include "drivers/job/run.hpp"

#include "drivers/cli/notices.hpp"
#include "drivers/job/execute.hpp"
#include "drivers/job/facts.hpp"

namespace blockggm {

int run_fit(const Problem& problem, const JobOptions& job, const Options& options) {
  const SamplingOptions& sampling = job.sampling;
  if ((sampling.alpha_g || sampling.sigma_g) && sampling.sampler != SamplerKind::kBdrj) {
    warn("--alpha-g and --sigma-g have no effect without --sampler bdrj");
  }
  if (sampling.sampler == SamplerKind::kBirthDeath && !problem.inverse_scale.isDiagonal()) {
    warn(
        "birth-death approximates the prior's normalising constants well only for a diagonal D, so "
        "this --inverse-scale biases it; the collapsed sampler is exact");
  }
  Plan plan = begin_plan(JobKind::kFit, options.command(), job.run);
  plan.run().data_sets.emplace_back();
  add_chain_arm(plan, problem, {}, sampling);
  plan.job.facts = problem_facts(problem);
  plan.make_input = [&problem](const Fit&) { return save(FitInput{problem, {}, {}}); };
  return execute(plan, job.run, options);
}

}  // namespace blockggm
