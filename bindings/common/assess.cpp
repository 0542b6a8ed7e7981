#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bindings/common/commands.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "core/request/assessment.hpp"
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

std::string call_to_fit(const Request& fit, const Request& assessed, bool is_r) {
  const char* equals = is_r ? " = " : "=";
  std::vector<std::string> words{"data"};
  for (const Option* option : fit.options()) {
    if (!fit.has(option->name)) continue;
    const std::string name = argument_name(option->name);
    const Argument given = fit[option->name];
    const bool is_own = name != "select" || (assessed.has(name) && text_of(*assessed[name].value) ==
                                                                       text_of(*given.value));
    words.push_back(name + equals +
                    (is_own ? argument_code(name, *given.value, is_r)
                            : fmt::format("{}{:?}{}", is_r ? "c(" : "[",
                                          fmt::join(given.labels(), ", "), is_r ? ")" : "]")));
  }
  return fmt::format("{}({})", is_r ? "blockggm" : "blockggm.fit", fmt::join(words, ", "));
}

}  // namespace

Value assess(const Call& call) {
  Request request = request_of(call, use::kAssess);
  check_assessment(request);
  check_output(request);
  FrameTable table = table_of(call, request);
  Findings findings;
  const AssessmentPlan plan = plan_assessment(request, table, findings);
  Watch watch(call.host, request.has("quiet"));
  const auto outcomes =
      run_trials(plan, threads_of(request), [&watch](const ChainProgress& progress) {
        watch.tell(progress.done, progress.most);
        return true;
      });
  StoredAssessment assessment{make_assessment(plan, outcomes), ""};
  if (assessment.best < 0) throw NumericalError("some fit of every setting failed numerically");
  assessment.command = call_to_fit(request_to_fit(request, plan.candidates[assessment.best], plan),
                                   request, call.language == Language::kR);
  request.settle("burn-in", std::to_string(plan.chain.burn_in));
  request.settle("iterations", std::to_string(plan.iterations));
  return result_image(call, request, [&](const hdf5::Group& root) {
    write_assessment(root, assessment, wording_of(call.language));
  });
}

}  // namespace blockggm::bindings
