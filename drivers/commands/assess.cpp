#include "core/request/assessment.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/file_table.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/job/running_trial.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

constexpr const char* kTriedFactorsFact = "the trying of factors";

std::string command_to_fit(const Request& fit, const std::string& data) {
  std::vector<std::string> words{data};
  for (const Option* option : fit.options()) {
    if (!fit.has(option->name)) continue;
    words.push_back("--" + option->name);
    if (option->type != Option::Type::kSwitch) words.push_back(text_of(*fit[option->name].value));
  }
  words.insert(words.end(), {"-o", "best.h5"});
  return shell_command("fit", words);
}

AssessmentPlan read_plan(CommandLine& line) {
  ToldFindings findings;
  FileTable table(line.get<std::string>("data"), line, findings);
  return plan_assessment(line, table, findings);
}

// A trial gives up its chain when it ends, so no length can grow, and seeds cannot be pooled.
std::vector<Fact> plan_facts(const AssessmentPlan& plan) {
  std::vector<Fact> facts{digest_fact("the data", plan.rows),
                          digest_fact("the variables' names", plan.variables),
                          digest_fact("the groups", plan.groups),
                          digest_fact("the graph prior (--theta)", plan.theta),
                          digest_fact("the settings to rank", plan.candidates),
                          {"--model", plan.model},
                          {"--no-center", fmt::format("{}", !plan.center)},
                          {"--no-scale", fmt::format("{}", !plan.scale)},
                          {"--folds", fmt::format("{}", plan.folds)},
                          {"--iterations", fmt::format("{}", plan.iterations)},
                          {"--burn-in", fmt::format("{}", plan.chain.burn_in)},
                          {"--bfdr", fmt::format("{}", plan.bfdr)},
                          {"--seed", fmt::format("{}", plan.seed)}};
  if (plan.covariates) facts.push_back(digest_fact("the covariates", *plan.covariates));
  if (std::ranges::any_of(plan.candidates, &Candidate::has_factors))
    facts.push_back({kTriedFactorsFact, "yes"});
  return facts;
}

}  // namespace

int assess_command(CommandLine& line) {
  check_assessment(line);
  JobSetup setup = begin_job(JobKind::kAssessment, line);
  if (!line.has("factors") && began_without(job_to_resume(line), kTriedFactorsFact))
    line.write("factors", "0");
  AssessInput assessed{read_plan(line), {}};
  const AssessmentPlan& plan = assessed.plan;
  check_task_count(static_cast<double>(plan.candidates.size()) * (plan.folds + 1));
  for (const Candidate& candidate : plan.candidates)
    assessed.commands.push_back(
        command_to_fit(request_to_fit(line, candidate, plan), line.get<std::string>("data")));
  setup.job.facts = plan_facts(plan);
  setup.job.bfdr = plan.bfdr;
  setup.run().data_sets.emplace_back();
  setup.run().methods.push_back({"", "", "", plan.chain, plan.trials(), plan.iterations, 0});
  for (int k = 0; k < count(plan.candidates); ++k) {
    const auto kind = [&](int one) {
      return std::pair(plan.candidates[one].structure, plan.candidates[one].factors);
    };
    if (k > 0 && kind(k) == kind(k - 1)) continue;
    const std::int64_t chain = chain_memory(plan.problem_of(plan.trial(k, plan.folds)), plan.chain);
    setup.memory.task = std::max(setup.memory.task, chain + 32 * plan.rows.size());
  }
  setup.inputs.make = [&assessed] { return save(assessed); };
  return execute(setup, line);
}

}  // namespace blockggm
