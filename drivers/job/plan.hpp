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

  /// What an arm took from the defaults, where a saved run's choice comes first.
  struct Defaulted {
    bool burn_in = false;
    bool length = false;
    bool limit = false;
    std::int64_t fixed_length = 0;  ///< DefaultLengths::fixed.
  };
  std::vector<Defaulted> defaulted;  ///< By arm of chains.

  Run& run() { return job.runs.front(); }
};

/// A plan with its seed and shard, and as yet no data sets or arms.
Plan begin_plan(JobKind kind, const std::string& command, const RunOptions& options);

/// The plan's job, with the lengths that the user left open taken from the `saved` job that it
/// resumes. So a run goes on as it began, whatever the defaults have become.
Job continuing(const Plan& plan, const Job& saved);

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
