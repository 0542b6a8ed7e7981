#include "experiments/study/study.hpp"

#include <fmt/ranges.h>

#include "core/request/frame_table.hpp"
#include "core/request/pose.hpp"

namespace blockggm {
namespace {

/// The rows of series that are not empty, after the keys that `request` is told of.
Matrix keyed_rows(const StudyMethod& method, const Scenario& scenario, const Matrix& table,
                  Request& request, std::vector<std::string>& names) {
  Matrix keys = series_keys(scenario);
  std::vector<int> chosen;
  if (method.request.has("subject")) {
    chosen = {0, 1, 2};
  } else if (request.get<int>("lags") > 0 || request.has("band")) {
    keys.col(1) += scenario.n * keys.col(0);  // No two subjects share a day.
    chosen = {1, 2};
  }
  for (const int key : chosen)
    request.write(kSeriesKeys.at(key), names.emplace_back(kSeriesKeys.at(key)));
  std::ranges::copy(numbered_variables(scenario.p()), std::back_inserter(names));
  std::vector<int> answered = counting(table.rows());
  std::erase_if(answered, [&](int i) { return table.row(i).array().isNaN().all(); });
  Matrix keyed(count(answered), count(names));
  keyed.leftCols(count(chosen)) = keys(answered, chosen);
  keyed.rightCols(table.cols()) = table(answered, Eigen::seqN(0, table.cols()));
  return keyed;
}

}  // namespace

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
  request.erase("subject");
  if (!scenario.series && method.request.has("subject"))
    throw Refusal("bad-scenario", "the data have no subjects; give 'subjects' in [data]");
  if (method.is_grouped())
    request.write("group-sizes", fmt::format("{}", fmt::join(scenario.group_sizes, ",")));
  if (scenario.margins == Margins::kNormal) request.write("no-center", "").write("no-scale", "");
  if (!has_rows) request.write("scatter", "").set("n", Value::whole(scenario.n));
  if (const auto& design = scenario.curves) {
    request.set("basis", Value::whole(scenario.p())).set("order", Value::whole(design->order));
    request.set("grid", Value::list_of(curve_grid(*design))).erase("model");
  }
  std::vector<std::string> names;
  const Matrix keyed =
      scenario.series ? keyed_rows(method, scenario, table, request, names) : Matrix();
  const Matrix& given = scenario.series ? keyed : table;
  DataFrame frame = DataFrame::of(given.data(), given.rows(), given.cols(), false);
  frame.column_names = std::move(names);
  FrameTable cells(frame, request, name);
  auto [spec, data] = scenario.curves
                          ? pose_curves(request, cells, findings, numbered_variables(scenario.p()))
                          : pose(request, cells, findings);
  spec.problem.preparation.is_lenient = true;
  return prepare(spec.problem, std::move(data), findings);
}

}  // namespace blockggm
