#include "experiments/study/study.hpp"

#include <fmt/ranges.h>

#include "core/request/frame_table.hpp"
#include "core/request/pose.hpp"

namespace blockggm {

std::vector<StudyMethod> select_methods(const Study& study, const std::vector<std::string>& names) {
  std::vector<StudyMethod> choices = study.methods;
  for (const StudyMethod& method : study.standard_methods) {
    if (std::ranges::count(choices, method.name, &StudyMethod::name) == 0)
      choices.push_back(method);
  }
  if (const auto repeated = repeated_among(names); !repeated.empty())
    throw Refusal("bad-setting", "the method " + in_quotes(repeated.front()) + " is named twice");
  std::vector<StudyMethod> selected;
  selected.reserve(names.size());
  for (const std::string& name : names) selected.push_back(find_named(choices, name, "method"));
  return selected;
}

Problem study_problem(const StudyMethod& method, const Scenario& scenario, const Matrix& table,
                      bool has_rows, const std::string& name, Findings& findings) {
  Request request(use::kFit | use::kSmooth);
  request.fill_from(method.request).write("no-transpose", "").erase("groups");
  if (method.is_grouped())
    request.write("group-sizes", fmt::format("{}", fmt::join(scenario.group_sizes, ",")));
  if (scenario.margins == Margins::kNormal) request.write("no-center", "").write("no-scale", "");
  if (!has_rows) request.write("scatter", "").set("n", Value::whole(scenario.n));
  if (const auto& design = scenario.curves) {
    request.set("basis", Value::whole(scenario.p())).set("order", Value::whole(design->order));
    request.set("grid", Value::list_of(curve_grid(*design))).erase("model");
  }
  const DataFrame frame = DataFrame::of(table.data(), table.rows(), table.cols(), false);
  FrameTable cells(frame, request, name);
  auto [spec, data] = scenario.curves
                          ? pose_curves(request, cells, findings, numbered_variables(scenario.p()))
                          : pose(request, cells, findings);
  spec.problem.preparation.is_lenient = true;
  return prepare(spec.problem, std::move(data), findings);
}

}  // namespace blockggm
