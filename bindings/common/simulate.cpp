#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/options.hpp"
#include "experiments/study/scenario_file.hpp"

namespace blockggm::bindings {
namespace {

/// Two values of `theta` are a range, and no other option may list several.
Request scenario_request(const Call& call) {
  Request request = request_of(call, use::kSimulate, {"theta"});
  if (const Argument theta = argument_of(call, "theta"))
    request.write("theta", fmt::format("{}", fmt::join(theta.labels(), "..")));
  for (const Option* option : request.options()) {
    const Argument given = request[option->name];
    if (option->is_swept && given && text_of(*given.value).find(',') != std::string::npos)
      given.expect("a single value");
  }
  return request;
}

}  // namespace

Value simulate(const Call& call) {
  const Request request = scenario_request(call);
  const Scenario scenario = read_scenarios(request, false).front();
  const Simulation data = blockggm::simulate(
      scenario, Rng(request.get<std::uint64_t>("seed"))
                    .stream(fmt::format("{:02}", request.get<int>("replicate"))));
  const std::vector<std::string> variables = numbered_variables(scenario.p());
  const Partition partition = Partition::from_sizes(scenario.group_sizes);
  std::vector<std::string> groups(variables.size());
  for (int j = 0; j < count(groups); ++j) groups[j] = partition.group_name_of(j);
  std::vector<std::string> columns = variables;
  if (scenario.series) columns.insert(columns.begin(), kSeriesKeys.begin(), kSeriesKeys.end());
  const std::vector<Axis> cells{numbered_axis("row", scenario.rows()),
                                scenario.curves
                                    ? Axis{"grid_point", {}, curve_grid(*scenario.curves)}
                                    : variable_axis(columns)};
  const std::vector<Axis> pairs = square_axes("variable", variables);
  Value answer = Value::list();
  answer.set("data", array_value(labelled("", cells, with_keys(scenario, data.table))))
      .set("groups", Value::of(std::move(groups)))
      .set("graph", array_value(labelled("", pairs, data.graph.adjacency()), Value::Kind::kWhole))
      .set("precision", array_value(labelled("", pairs, data.precision)))
      .set("signal", scenario.curves ? array_value(labelled("", cells, data.signal)) : Value());
  if (data.between) answer.set("between", array_value(labelled("", pairs, *data.between)));
  if (data.temporal) answer.set("temporal", array_value(labelled("", pairs, *data.temporal)));
  return answer;
}

}  // namespace blockggm::bindings
