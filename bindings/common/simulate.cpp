#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/options.hpp"

namespace blockggm::bindings {
namespace {

/// As a study file would have it. Only `group-sizes` is a list, and two values of `theta` are a
/// range.
std::string scenario_text(const Argument& given) {
  std::vector<std::string> parts;
  for (const Argument& item : given.items()) parts.push_back(item.label());
  std::string text = fmt::format("{}", fmt::join(parts, given.name == "theta" ? ".." : ","));
  if (text.empty() || (given.name != "group_sizes" && text.find(',') != std::string::npos))
    given.expect("a single value");
  return text;
}

Scenario scenario_of(SimulateRequest& request) {
  for (int k = 0; k < count(request.values); ++k) {
    if (request.values[k]) request.scenario[k].value = scenario_text(request.values[k]);
  }
  try {
    return scenarios_from_options(request.scenario).front();
  } catch (const InputError& error) {
    const std::string_view text = error.what();
    for (int k = 0; k < count(request.values); ++k) {
      const std::string flag = fmt::format("--{} ", request.scenario[k].key);
      if (text.starts_with(flag))
        Argument{argument_name(request.scenario[k].key)}.fail(
            std::string(text.substr(flag.size())));
    }
    throw;
  }
}

}  // namespace

Value simulate(const Call& call) {
  auto request = read_request<SimulateRequest>(call.arguments);
  check_count("replicate", request.replicate, 1, std::numeric_limits<int>::max());
  const Scenario scenario = scenario_of(request);
  const Simulation data = blockggm::simulate(
      scenario, Rng(request.seed).stream(fmt::format("{:02}", request.replicate)));

  const std::vector<std::string> variables = numbered_variables(scenario.p());
  const Partition partition = Partition::from_sizes(scenario.group_sizes);
  std::vector<std::string> groups(variables.size());
  for (int j = 0; j < count(groups); ++j) groups[j] = partition.group_name_of(j);
  const std::vector<Axis> cells{numbered_axis("row", scenario.n),
                                scenario.curves
                                    ? Axis{"grid_point", {}, curve_grid(*scenario.curves)}
                                    : variable_axis(variables)};
  const std::vector<Axis> pairs = square_axes("variable", variables);
  Value answer = Value::list();
  answer.set("data", array_value(labelled("", cells, data.table)))
      .set("groups", Value::of(std::move(groups)))
      .set("graph", array_value(labelled("", pairs, data.graph.adjacency()), Value::Kind::kWhole))
      .set("precision", array_value(labelled("", pairs, data.precision)))
      .set("signal", scenario.curves ? array_value(labelled("", cells, data.signal)) : Value());
  return answer;
}

}  // namespace blockggm::bindings
