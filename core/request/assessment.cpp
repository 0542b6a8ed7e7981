#include "core/request/assessment.hpp"

#include "core/analysis/transforms.hpp"
#include "core/base/row_store.hpp"

namespace blockggm {

void check_assessment(const Request& request) {
  if (request.has("learn-groups")) {
    throw Refusal("bad-setting", "an assessment has learnt groups as one of its structures",
                  "give `structures=learnt,none`");
  }
  for (const char* name : {"subject", "lags", "time", "day", "band"}) {
    if (!request.has(name)) continue;
    throw Refusal(
        "bad-setting", "an assessment holds out single rows, and takes them to be independent",
        fmt::format("it does not take `{}`; compare the fits of a few priors instead", name));
  }
  if (request.has("clr") || request.has("composition")) {
    throw Refusal("bad-setting", "an assessment cannot score log-ratios, which sum to zero",
                  "compare the fits of a few priors instead");
  }
  common_theta(request);  // A matrix would not suit the candidates without groups.
}

AssessmentPlan plan_assessment(Request& request, DataTable& table, Findings& findings) {
  PosedProblem posed = pose(request, table, findings);
  ProblemSpec& spec = posed.spec.problem;
  CovariateColumns covariates;
  if (spec.covariates)
    spec.covariates = [&covariates, read = spec.covariates] { return covariates = read(); };
  RowStore store(spec.source, count(spec.variables), spec.most_cells_kept);
  RowTransforms transforms(spec);
  const std::vector<double> left_out(spec.variables.size(), NAN);  // It keeps the rows' numbers.
  const RowSource kept = [&, given = std::int64_t{0}]() mutable {
    const std::span<const double> row = std::get<RowSource>(posed.data)();
    if (row.empty()) return row;
    const std::span<const double> fitted = transforms.of(row, spec.places->of(given++));
    store.add(fitted.empty() ? left_out : fitted);
    return row;
  };
  const Problem problem = prepare(spec, kept, findings);
  auto choices = request.filled<AssessSpec>();
  choices.grid = request.filled<CandidateGrid>();
  choices.grid.factors = request["factors"].labels();
  choices.bfdr = request.get<double>("bfdr");
  return plan_assessment(choices, spec, problem, store.take(), posed.spec.seed, covariates);
}

Request request_to_fit(const Request& assessed, const Candidate& candidate,
                       const AssessmentPlan& plan) {
  Request fit(use::kFit, assessed.front_end());
  for (const Option* option : assessed.options()) {
    if (option->role != Option::Role::kRunning && assessed.has(option->name))
      fit.set(option->name, *assessed[option->name].value);
  }
  for (const auto& [name, value] : candidate.options()) fit.write(name, value);
  if (candidate.uses_groups()) return fit;
  // Groups that chose the variables are left out, so the variables must be listed.
  if (fit.has("sets") || fit.has("unlisted") || fit.has("overlap")) {
    fit.set("select", Value::list_of(plan.variables));
    for (const char* name : {"drop", "most-variable"}) fit.erase(name);
  }
  for (const char* name : {"groups", "group-sizes", "group-size", "sets", "unlisted", "overlap"})
    fit.erase(name);
  return fit;
}

}  // namespace blockggm
