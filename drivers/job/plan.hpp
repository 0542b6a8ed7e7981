#pragma once

#include "drivers/job/capacity.hpp"
#include "drivers/job/job_options.hpp"
#include "drivers/job/schedule.hpp"

namespace blockggm {

/// A job of one run, with what it takes to carry it out.
struct Plan {
  Job job;
  InputMaker make_input;
  MemoryNeed memory;

  Run& run() { return job.runs.front(); }
};

/// A plan with its seed and shard, and as yet no data sets or arms.
Plan begin_plan(JobKind kind, const std::string& command, const RunOptions& options);

/// What a fit uses unless the options say otherwise. Where this too is silent, the defaults hold.
struct ArmBasis {
  SamplerSettings sampler;
  std::optional<int> chains;
  std::optional<std::int64_t> burn_in;
  std::optional<std::int64_t> iterations;
  std::optional<int> max_draws;
};

/// Adds an arm of chains on problems like `problem`, and returns it for naming. Also takes the
/// target and the false discovery rate from `options`. Throws InputError on a setting out of range.
Arm& add_chain_arm(Plan& plan, const Problem& problem, const ArmBasis& basis,
                   const SamplingOptions& options);

}  // namespace blockggm
