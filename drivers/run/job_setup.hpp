#pragma once

#include "drivers/cli/command_line.hpp"
#include "drivers/run/capacity.hpp"
#include "drivers/run/run_options.hpp"
#include "drivers/run/schedule.hpp"

namespace blockggm {

/// A job of one run, with what it takes to carry it out.
struct JobSetup {
  Job job;
  Inputs inputs;
  MemoryNeed memory;
  Findings findings;  ///< About the data of its one fit.

  /// What a method took from the defaults, where a saved run's choice comes first.
  struct Defaulted {
    bool burn_in = false;
    bool length = false;
    bool limit = false;
    std::int64_t fixed_length = 0;  ///< DefaultLengths::fixed.
  };
  std::vector<Defaulted> defaulted;  ///< By method of chains.

  Run& run() { return job.runs.front(); }
};

/// A setup with its seed and shard, and as yet no data sets or methods. Throws Refusal if its
/// result could not be written.
JobSetup begin_job(JobKind kind, const CommandLine& line);

/// The job that the command resumes, if any. One that an earlier version began must be set up as it
/// was then, to have its digests.
std::optional<Job> job_to_resume(const CommandLine& line);
/// Whether there is such a job, and it lacks the fact of that name.
bool began_without(const std::optional<Job>& job, const char* fact);

/// The setup's job, with the lengths that the user left open taken from the `saved` job that it
/// resumes. So a run goes on as it began, whatever the defaults have become.
Job continuing(const JobSetup& setup, const Job& saved);

/// Adds a method of chains on problems like `problem`, and returns it for naming. Also takes the
/// false discovery rate from `spec`. Throws Refusal on settings that do not suit.
Method& add_method(JobSetup& setup, const Problem& problem, const SamplingSpec& spec,
                   Findings& findings);

}  // namespace blockggm
