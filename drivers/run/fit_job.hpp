#pragma once

#include "core/model/problem.hpp"
#include "drivers/run/job_options.hpp"

namespace blockggm {

/// What `fit` and `smooth` take, besides their input.
struct FitJobOptions : JobOptions {
  std::string stream;
};
void add_fit_options(Options& options, FitJobOptions& job);

/// Samples the posterior of `problem` on all ranks, with checkpoints; writes the result, prints its
/// summary, and returns the exit status. `options` are parsed, and are recorded in the result.
///
///     FitJobOptions job;
///     add_fit_options(options, job);
///     options.parse();
///     check_output(job.run);
///     return run_fit(read_problem(), job, options);
int run_fit(const Problem& problem, const FitJobOptions& job, const Options& options);

}  // namespace blockggm
