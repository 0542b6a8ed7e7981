#include "core/request/pose.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/file_table.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

/// Reads the problem, and adds its one method to `setup`.
Problem set_up_fit(JobSetup& setup, CommandLine& line) {
  ToldFindings findings;
  const bool has_curves = line.has("curves");
  FileTable table(line.get<std::string>(has_curves ? "curves" : "data"), line, findings);
  const std::optional<Job> earlier = job_to_resume(line);
  table.closes_grid_gaps = began_without(earlier, kGridGapsFact);
  auto [spec, data] = has_curves ? pose_curves(line, table, findings) : pose(line, table, findings);
  Preparation& preparation = spec.problem.preparation;
  preparation.absorbs_levels = !began_without(earlier, kAbsorbedFact);
  preparation.keeps_empty_rows =
      began_without(earlier, kEmptyRowsFact) && !preparation.drop_incomplete;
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
