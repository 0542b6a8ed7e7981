#include "drivers/run/fit_job.hpp"

#include "drivers/cli/notices.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {

void add_fit_options(Options& options, FitJobOptions& job) {
  add_job_options(options, job);
  options.add("stream", job.stream, "METHOD/SET",
              "Take the random numbers of that fit of a study, to repeat it alone");
}

int run_fit(const Problem& problem, const FitJobOptions& job, const Options& options) {
  Findings findings;
  review(job.sampling, problem, findings);
  for (const Finding& finding : findings) warn(worded(finding, as_flag));
  const FitName name = FitName::parse(job.stream);
  JobSetup setup = begin_job(JobKind::kFit, options.command(), job.run);
  setup.run().data_sets.push_back({name.data_set, "", ""});
  add_method(setup, problem, job.sampling).name = name.method;
  setup.job.facts = problem_facts(problem);
  if (!job.stream.empty()) setup.job.facts.push_back({"--stream", job.stream});
  setup.doubts = problem.doubts;
  setup.inputs.make = [&problem] { return save(FitInput{problem, {}, {}}); };
  return execute(setup, job.run, options);
}

}  // namespace blockggm
