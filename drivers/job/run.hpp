#pragma once

#include "core/model/problem.hpp"
#include "drivers/job/job_options.hpp"

namespace blockggm {

/// Samples the posterior of `problem` on all ranks, with checkpoints; writes the result, prints its
/// summary, and returns the exit status. `options` are parsed, and are recorded in the result.
///
///     JobOptions job;
///     add_job_options(options, job);
///     options.parse();
///     check_output(job.run);
///     return run_fit(read_problem(), job, options);
int run_fit(const Problem& problem, const JobOptions& job, const Options& options);

}  // namespace blockggm
