#include "core/analysis/prepare.hpp"

#include <fmt/format.h>

#include "core/analysis/from_series.hpp"
#include "core/analysis/values/checks.hpp"
#include "core/base/words.hpp"
#include "core/gwishart/gwishart.hpp"

namespace blockggm {
namespace {

void set_data(CurveData curves, const ProblemSpec& spec, Problem& problem, Findings& findings) {
  if (!spec.preparation.is_lenient) {
    const TableSketch sketch(curves.values, [&](int row) { return spec.places->of(row); });
    std::vector<std::string> points;
    points.reserve(curves.grid.size());
    for (const double point : curves.grid) points.push_back(fmt::format("{}", point));
    ValueReview review{sketch,  spec.source, points, *spec.places, ValueReview::Model::kCurves,
                       findings};
    check_for_stray_values(review);
  }
  check_curves(problem, curves, findings);
  problem.observations = std::move(curves);
}

void set_factors(const ProblemSpec& spec, Problem& problem, Findings& findings) {
  const bool has_curves = std::holds_alternative<CurveData>(problem.observations);
  if (spec.factors == 0) {
    if (has_curves || spec.preparation.is_lenient) return;
    const auto model = make_model(problem);
    return suggest_factors({model->scatter(), model->degrees()}, findings);
  }
  if (has_curves) throw Refusal("bad-setting", "", "`factors` is for rows, and not for curves");
  problem.factors = Factors::of(spec.factors, count(problem.variables));
  findings.push_back(note("hidden-factors",
                          "the graph is conditional on hidden factors: it shows the dependence "
                          "that is left beside them, so a "
                          "missing edge does not mean independence given the other variables "
                          "alone. A factor can also stand "
                          "in for a hub or a full block",
                          "leave out `factors` for the graph of the variables by themselves"));
}

}  // namespace

Problem problem_without_data(const ProblemSpec& spec) {
  const int p = count(spec.variables);
  if (spec.groups && spec.groups->variables() != p) {
    throw Refusal("bad-groups", fmt::format("there are {} variables, but groups for {}", p,
                                            spec.groups->variables()));
  }
  Problem problem =
      make_problem({}, spec.groups ? *spec.groups : Partition::from_labels(spec.variables));
  problem.variables = spec.variables;
  problem.graph_prior = spec.theta;
  problem.shape = spec.shape;
  if (spec.inverse_scale.size() > 0) problem.inverse_scale = spec.inverse_scale;
  validate_gwishart(problem.shape, problem.inverse_scale, p);
  set_block_prior(problem, spec.learn_groups ? kSparseBlocks.name : spec.block_prior, spec.density);
  if (spec.learn_groups) learn_groups(problem, *spec.learn_groups, spec.max_groups);
  return problem;
}

RowSource rows_of(const Matrix& table) {
  return [&table, next = 0, row = Vector()]() mutable -> std::span<const double> {
    if (next == table.rows()) return {};
    row = table.row(next++);
    return {row.data(), static_cast<std::size_t>(row.size())};
  };
}

Problem prepare(const ProblemSpec& spec, Data data, Findings& findings) {
  Problem problem = problem_without_data(spec);
  const RowModel& model = find_row_model(spec.model);
  if (!std::holds_alternative<RowSource>(data)) {
    if (model.needs_all_rows) {
      throw Refusal("needs-rows",
                    fmt::format("the {} model needs rows of observations, and {} has none",
                                model.title, spec.source));
    }
    if (spec.log_ratios) throw Refusal("needs-rows", "", "`clr` needs rows of observations");
    if (spec.panel.is_given())
      throw Refusal("needs-rows", "", "`subject`, `lags` and `band` need rows of observations");
    if (spec.covariates) throw Refusal("needs-rows", "", "`covariates` needs rows of observations");
  }
  check_panel_settings(spec);
  if (spec.nearest_correlation && !std::holds_alternative<SummaryMatrix>(data)) {
    throw Refusal("bad-setting", "", "`nearest-correlation` is for a matrix, not for rows");
  }
  if (auto* curves = std::get_if<CurveData>(&data)) {
    set_data(std::move(*curves), spec, problem, findings);
  } else if (const auto* rows = std::get_if<RowSource>(&data)) {
    set_data(*rows, spec, problem, findings);
  } else {
    set_data(std::get<SummaryMatrix>(data), spec, problem, findings);
  }
  if (count(spec.variables) == 1 && !spec.preparation.is_lenient) {
    throw Refusal("one-variable",
                  fmt::format("{} has only the column {}, and a graph needs two or more",
                              spec.source, in_quotes(spec.variables.front())));
  }
  set_factors(spec, problem, findings);
  validate(problem);
  if (!spec.preparation.is_lenient) problem.findings = findings;
  return problem;
}

}  // namespace blockggm
