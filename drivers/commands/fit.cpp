#include "core/request/pose.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/file_table.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"
#include "drivers/saved/saved_run.hpp"

namespace blockggm {
namespace {

/// A run that began with every level written out must be prepared so again, to have its digests.
bool may_absorb_levels(const CommandLine& line) {
  if (!line.has("resume")) return true;
  const SavedRun saved(line.get<std::string>("output"));
  const std::optional<Job> job = saved.under_way() ? saved.under_way()->job : saved.finished();
  return !job || std::ranges::count(job->facts, kAbsorbedFact, &Fact::name) > 0;
}

/// Reads the problem, and adds its one method to `setup`.
Problem set_up_fit(JobSetup& setup, CommandLine& line) {
  ToldFindings findings;
  const bool has_curves = line.has("curves");
  FileTable table(line.get<std::string>(has_curves ? "curves" : "data"), line, findings);
  auto [spec, data] = has_curves ? pose_curves(line, table, findings) : pose(line, table, findings);
  if (spec.problem.covariates) spec.problem.preparation.absorbs_levels = may_absorb_levels(line);
  Problem problem = prepare(spec.problem, std::move(data), findings);
  review(spec.sampling, problem, findings);
  setup.run().data_sets.push_back({spec.stream.data_set, "", ""});
  add_method(setup, problem, spec.sampling, findings).name = spec.stream.method;
  setup.findings = problem.findings = findings;
  return problem;
}

}  // namespace

int fit_command(CommandLine& line) {
  JobSetup setup = begin_job(JobKind::kFit, line);
  const Problem problem = set_up_fit(setup, line);
  setup.job.facts = problem_facts(problem, line);
  setup.inputs.make = [&problem] { return save(FitInput{problem, {}, {}}); };
  return execute(setup, line);
}

}  // namespace blockggm
