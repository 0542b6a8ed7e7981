#include "drivers/job/run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/posterior/faults.hpp"
#include "core/posterior/selection.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/job/execute.hpp"
#include "drivers/job/facts.hpp"

namespace blockggm {
namespace {

void warn_of_large_blocks(const Problem& problem) {
  const std::vector<double> priors = problem.block_priors();
  int largest = 0;
  for (int block = 0; block < count(priors); ++block) {
    if (is_hypothesis(priors[block]))
      largest = std::max(largest, problem.partition.edges_in(block));
  }
  if (largest <= kLargestPlausibleBlock) return;
  warn(fmt::format(
      "blocks have up to {} edges, and this model takes all of a block's edges or none. Groups so "
      "large are usually linked by a few edges, which it would miss, and its chains mix slowly. "
      "--block-prior sparse lets a linked block have only some of its edges",
      largest));
}

}  // namespace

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
  warn_of_large_blocks(problem);
  Plan plan = begin_plan(JobKind::kFit, options.command(), job.run);
  plan.run().data_sets.emplace_back();
  add_chain_arm(plan, problem, {}, sampling);
  plan.job.facts = problem_facts(problem);
  plan.make_input = [&problem](const Fit&) { return save(FitInput{problem, {}, {}}); };
  return execute(plan, job.run, options);
}

}  // namespace blockggm
