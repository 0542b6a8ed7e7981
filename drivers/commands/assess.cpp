#include "core/assess/fit_options.hpp"
#include "core/base/row_store.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/coordinator/running_trial.hpp"
#include "drivers/input/options.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

void add_assessed_data_options(Options& options, InputOptions& input) {
  DataOptions& data = input.data;
  options.section("Data and prior, as for fit")
      .choice("model", data.model, names_of(row_models()),
              "The model; the copula gives a held-out row no density, and is refused")
      .flag("no-center", data.preparation.center, false, "The mean is known to be zero")
      .flag("no-scale", data.preparation.scale, false, "Do not scale columns to unit variance")
      .flag("drop-incomplete", data.preparation.drop_incomplete,
            "Leave out rows with missing cells")
      .add("most-variable", data.most_variable, "N", "Keep the N variables that vary most")
      .add("theta", input.prior.theta, "X", "The prior probability of a block, or of an edge")
      .add("theta-beta", input.prior.theta_beta, "A,B", "Give that a Beta(A, B) prior");
  for (const std::string name : {"covariates", "learn-groups"}) {
    options.custom(
        name, "...", "Refused, with what to do instead",
        [name](const std::string& /*value*/) { refuse_unassessed(name); },
        [] { return std::string(); });
  }
}

void add_assess_options(Options& options, AssessSpec& spec) {
  options.section("Settings to rank")
      .add("structures", spec.grid.structures, "A,B",
           "What to make of the groups: whole, sparse, none or learnt (default: the first three, "
           "or none if there are no groups)")
      .add("shapes", spec.grid.shapes, "B,B,...",
           "The G-Wishart's b (default 3,10,30,100, up to half the rows)")
      .add("inverse-scales", spec.grid.inverse_scales, "X,X,...",
           "Its D, as multiples of the identity (default: for each b the one that suits the "
           "data, and fit's own b and D)");
  options.section("Chains")
      .add("folds", spec.folds, "N", "The parts into which the rows are dealt")
      .add("iterations", spec.iterations, "N",
           "Iterations after burn-in of the one chain of each fit (default 30 to 200, by size)")
      .add("burn-in", spec.burn_in, "N", "Iterations to discard first (default half as many)")
      .add("bfdr", spec.bfdr, "X", "The selected graphs' false discovery rate");
}

/// With the user's own options for the data.
std::string command_to_fit(const Candidate& candidate, const AssessmentPlan& plan,
                           const Options& options) {
  std::set<std::string> given;
  for (const auto& setting : options.settings()) {
    if (options.given(setting.first)) given.insert(setting.first);
  }
  const RepeatedOptions repeated = options_to_repeat(given, candidate);
  std::vector<std::string> words;
  for (const auto& [name, value] : options.settings()) {
    if (name == "data") words.insert(words.begin(), value);
    if (!repeated.names.contains(name) || value == "false") continue;
    words.push_back("--" + name);
    if (value != "true") words.push_back(value);
  }
  if (repeated.must_select) words.insert(words.end(), {"--select", show_value(plan.variables)});
  for (const auto& [name, value] : candidate.options())
    words.insert(words.end(), {"--" + name, value});
  words.insert(words.end(), {"-o", "best.h5"});
  return Options("fit", "", std::move(words)).command_line();
}

AssessmentPlan read_plan(const std::string& data, InputOptions& input, const AssessSpec& choices,
                         std::uint64_t seed) {
  ProblemSpec spec;
  std::optional<RowStore> store;
  input.on_rows = [&](const ProblemSpec& own, RowSource& rows) {
    check_assessable(spec = own);
    store.emplace(spec.source, count(spec.variables), spec.most_cells_kept);
    rows = [&store, next = std::move(rows)] {
      const std::span<const double> row = next();
      if (!row.empty()) store->add(row);
      return row;
    };
  };
  PrintedRemarks remarks;
  const Problem problem = read_problem(data, input, remarks);
  return plan_assessment(choices, spec, problem, store.value().take(), seed);
}

// A trial gives up its chain when it ends, so no length can grow, and seeds cannot be pooled.
std::vector<Fact> plan_facts(const AssessmentPlan& plan) {
  return {digest_fact("the data", plan.rows),
          digest_fact("the variables' names", plan.variables),
          digest_fact("the groups", plan.groups),
          digest_fact("the graph prior (--theta)", plan.theta),
          digest_fact("the settings to rank", plan.candidates),
          {"--model", plan.model},
          {"--no-center", show_value(!plan.center)},
          {"--no-scale", show_value(!plan.scale)},
          {"--folds", show_value(plan.folds)},
          {"--iterations", show_value(plan.iterations)},
          {"--burn-in", show_value(plan.chain.burn_in)},
          {"--bfdr", show_value(plan.bfdr)},
          {"--seed", show_value(plan.seed)}};
}

}  // namespace

int assess_command(Options& options) {
  std::string data;
  InputOptions input;
  AssessSpec choices;
  RunOptions run;
  options.argument("DATA", data, "A table whose rows are observations, in any form that fit reads");
  add_assess_options(options, choices);
  add_group_options(options, input.groups);
  add_assessed_data_options(options, input);
  add_table_options(options, input.table);
  add_run_options(options, run);
  options.epilogue("Example:\n  blockggm assess data.csv --groups groups.csv -o assessed.h5");
  options.parse();
  check_output(run);

  JobSetup setup = begin_job(JobKind::kAssessment, options.command(), run);
  AssessInput assessed{read_plan(data, input, choices, setup.run().seed), {}};
  const AssessmentPlan& plan = assessed.plan;
  check_task_count(static_cast<double>(plan.candidates.size()) * (plan.folds + 1));
  for (const Candidate& candidate : plan.candidates)
    assessed.commands.push_back(command_to_fit(candidate, plan, options));
  setup.job.facts = plan_facts(plan);
  setup.job.bfdr = plan.bfdr;
  setup.run().data_sets.emplace_back();
  setup.run().methods.push_back({"", "", "", plan.chain, plan.trials(), plan.iterations, 0});
  for (int k = 0; k < count(plan.candidates); ++k) {
    if (k > 0 && plan.candidates[k].structure == plan.candidates[k - 1].structure) continue;
    const std::int64_t chain = chain_memory(plan.problem_of(plan.trial(k, plan.folds)), plan.chain);
    setup.memory.task = std::max(setup.memory.task, chain + 32 * plan.rows.size());
  }
  setup.inputs.make = [&assessed] { return save(assessed); };
  return execute(setup, run, options);
}

}  // namespace blockggm
