#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "bindings/common/commands.hpp"
#include "bindings/common/groups.hpp"
#include "bindings/common/sampling.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/assess/fit_options.hpp"
#include "core/base/numbers.hpp"
#include "io/result/assessment.hpp"

namespace blockggm::bindings {
namespace {

/// A list stands as `name`, for the user's own variable.
std::string argument_code(const std::string& name, const Value& value, bool is_r) {
  if (value.is_text()) return fmt::format("{:?}", value.texts.front());
  if (value.is_number()) return fmt::format("{}", value.numbers.front());
  if (value.kind != Value::Kind::kFlag) return name;
  if (value.numbers.front() != 0) return is_r ? "TRUE" : "True";
  return is_r ? "FALSE" : "False";
}

/// With the user's own options for the data.
std::string call_to_fit(const Call& call, const Candidate& candidate, const AssessmentPlan& plan) {
  const bool is_r = call.language == Language::kR;
  const char* equals = is_r ? " = " : "=";
  const Value& given = call.arguments;
  std::set<std::string> names;
  for (int k = 0; k < count(given.names); ++k) {
    std::string name = given.names[k];
    std::ranges::replace(name, '_', '-');
    if (given.items[k]) names.insert(name);
  }
  const RepeatedOptions repeated = options_to_repeat(names, candidate);
  std::vector<std::string> words{"data"};
  for (const std::string& option : repeated.names) {
    const std::string name = argument_name(option);
    words.push_back(name + equals + argument_code(name, *given.find(name), is_r));
  }
  if (repeated.must_select) {
    words.push_back(fmt::format("select{}{}{:?}{}", equals, is_r ? "c(" : "[",
                                fmt::join(plan.variables, ", "), is_r ? ")" : "]"));
  }
  for (const auto& [name, value] : candidate.options()) {
    words.push_back(argument_name(name) + equals +
                    (unsigned_number<double>(value) ? value : '"' + value + '"'));
  }
  return fmt::format("{}({})", is_r ? "blockggm" : "blockggm.fit", fmt::join(words, ", "));
}

AssessmentPlan plan_of_table(const Call& call, AssessRequest& request) {
  ProblemSpec& spec = request.spec.problem;
  check_assessable(spec);
  TableView table(call, request.table);
  Findings findings;
  const Partition groups =
      groups_of(request.groups, request.most_variable, table, wording_of(call.language), findings);
  set_variables(request, table.names(), groups);
  spec.theta = theta_from(request.theta, request.prior.theta_beta);
  spec.places = table.places();
  const Matrix rows = table.matrix();
  const Problem problem = prepare(spec, rows_of(rows), findings);
  for (const Finding& finding : findings) {
    // Doubts go with the result, which warns of them.
    if (finding.level == Finding::Level::kWarning)
      call.host.warn(finding_value(finding, call.language));
  }
  return plan_assessment(request.choices, spec, problem, rows, request.spec.seed);
}

}  // namespace

Value assess(const Call& call) {
  for (const std::string name : {"covariates", "learn-groups"}) {
    const Value* given = call.arguments.find(argument_name(name));
    if (given != nullptr && *given) refuse_unassessed(name);
  }
  auto request = read_request<AssessRequest>(call.arguments);
  check_output(request.run);
  const AssessmentPlan plan = plan_of_table(call, request);
  Watch watch(call.host, request.run.quiet);
  const auto outcomes =
      run_trials(plan, threads_of(request.run), [&watch](const ChainProgress& progress) {
        watch.tell(progress.done, progress.most);
        return true;
      });
  StoredAssessment assessment{make_assessment(plan, outcomes), ""};
  if (assessment.best < 0) throw NumericalError("some fit of every setting failed numerically");
  assessment.command = call_to_fit(call, plan.candidates[assessment.best], plan);
  Value settled = Value::list();
  settled.set("folds", Value::whole(plan.folds))
      .set("burn_in", Value::whole(plan.chain.burn_in))
      .set("iterations", Value::whole(plan.iterations));
  const auto write = [&](const hdf5::Group& root) {
    write_assessment(root, assessment, wording_of(call.language));
  };
  return Value::text(result_image(call, request.run, settled, write), Value::Kind::kBytes);
}

}  // namespace blockggm::bindings
