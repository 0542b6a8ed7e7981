#include "drivers/job/facts.hpp"

#include <set>

#include "core/request/settings.hpp"

namespace blockggm {

Settings posterior_settings(const Request& request) {
  Settings settings = settings_in_role(request.given(), Option::Role::kPosterior);
  settings.merge(settings_in_role(request.given(), Option::Role::kMeaning));
  return settings;
}

std::vector<Fact> problem_facts(const Problem& problem, const Request& request) {
  std::vector<Fact> facts{
      digest_fact("the data (or their model, centring or scaling)", problem.observations),
      digest_fact("the variables' names", problem.variables),
      digest_fact("the variables' scales", problem.scale),
      digest_fact("the groups", problem.groups()),
      digest_fact("the graph prior (--theta)", problem.graph_prior),
      fact("--shape", problem.shape),
      digest_fact("--inverse-scale", problem.inverse_scale)};
  // The defaults have no facts, as in format 1.
  problem.for_each_term([&](const char* name, const auto& term) {
    facts.push_back(digest_fact(fmt::format("the {}", name), term));
  });
  if (problem.covariates && problem.covariates->absorbed) facts.push_back({kAbsorbedFact, "yes"});
  const auto has_found = [&](const char* code) {
    return std::ranges::count(problem.findings, code, &Finding::code) > 0;
  };
  if (has_found("empty-rows") && !request.has("drop-incomplete"))
    facts.push_back({kEmptyRowsFact, "yes"});
  if (const auto* curves = std::get_if<CurveData>(&problem.observations);
      curves && has_found("numbered-grid") &&
      !std::ranges::equal(curves->grid, counting(count(curves->grid)),
                          [](double point, int k) { return point == k + 1; }))
    facts.push_back({kGridGapsFact, "yes"});
  // The facts above stand for these options, and earlier formats have no others for them.
  static const std::set<std::string> kDigested{
      "model", "clr",        "no-center",     "no-scale",    "drop-incomplete", "covariates",
      "theta", "theta-beta", "theta-file",    "graph",       "shape",           "inverse-scale",
      "basis", "order",      "mean-variance", "noise-shape", "noise-rate"};
  for (const auto& [name, value] : posterior_settings(request)) {
    if (!kDigested.contains(name)) facts.push_back({"--" + name, value});
  }
  if (request.has("stream")) facts.push_back({"--stream", request.get<std::string>("stream")});
  return facts;
}

std::vector<Fact> method_facts(const Method& method) {
  if (const auto* draws = std::get_if<DrawSettings>(&method.settings)) {
    return {{"--gwishart", word_for(draw_method_choices(), draws->method)},
            fact("--sweeps", draws->sweeps),
            fact("--tolerance", draws->tolerance),
            digest_fact("the size of a chunk", method.limit)};
  }
  std::vector<Fact> facts;
  for (const auto& [name, value] : chain_settings(std::get<ChainSettings>(method.settings)))
    facts.push_back({"--" + name, value});
  return facts;
}

std::vector<Fact> method_size_facts(const Method& method) {
  if (std::holds_alternative<DrawSettings>(method.settings))
    return {fact("--draws", method.length)};
  return {fact("--chains", method.tasks), fact("--iterations", method.length),
          fact("--max-iterations",
               method.runs_in_rounds() ? std::optional(method.limit) : std::nullopt)};
}

}  // namespace blockggm
