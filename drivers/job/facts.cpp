#include "drivers/job/facts.hpp"

#include "drivers/cli/values.hpp"

namespace blockggm {
namespace {

template <class T>
std::string word_for(const Choices<T>& choices, T value) {
  for (const auto& choice : choices) {
    if (choice.second == value) return choice.first;
  }
  return "";
}

}  // namespace

std::vector<Fact> problem_facts(const Problem& problem) {
  std::vector<Fact> facts{
      digest_fact("the data (or their model, centring or scaling)", problem.observations),
      digest_fact("the variables' names", problem.variables),
      digest_fact("the variables' scales", problem.scale),
      digest_fact("the groups", problem.groups()),
      digest_fact("the graph prior (--theta)", problem.graph_prior),
      {"--shape", show_value(problem.shape)},
      digest_fact("--inverse-scale", problem.inverse_scale)};
  // The defaults have no facts, as in format 1.
  if (problem.covariates) facts.push_back(digest_fact("the covariates", *problem.covariates));
  if (problem.block_prior != block_prior_kinds().front().name)
    facts.push_back({"--block-prior", problem.block_prior});
  if (const auto density = problem.sparse ? problem.sparse->density : std::nullopt) {
    facts.push_back({"--density-beta", show_value(std::vector{density->alpha, density->beta})});
  }
  if (const auto learning = problem.sparse ? problem.sparse->learning : std::nullopt)
    facts.push_back({"--learn-groups", word_for(learning_choices(), *learning)});
  if (const auto most = problem.sparse ? problem.sparse->max_groups : std::nullopt)
    facts.push_back({"--max-groups", show_value(*most)});
  return facts;
}

std::vector<Fact> method_facts(const Method& method) {
  if (const auto* draws = std::get_if<DrawSettings>(&method.settings)) {
    return {{"--gwishart", word_for(draw_method_choices(), draws->method)},
            {"--sweeps", show_value(draws->sweeps)},
            {"--tolerance", show_value(draws->tolerance)},
            digest_fact("the size of a chunk", method.limit)};
  }
  const auto& chain = std::get<ChainSettings>(method.settings);
  const SamplerSettings& sampler = chain.sampler;
  return {{"--sampler", word_for(sampler_choices(), sampler.kind)},
          {"--start", word_for(start_choices(), sampler.start)},
          {"--gwishart", word_for(draw_method_choices(), sampler.gwishart)},
          {"--tolerance", show_value(sampler.tolerance)},
          {"--refresh", show_value(sampler.refresh)},
          {"--alpha-g", show_value(sampler.add_probability)},
          {"--sigma-g", sampler.jump_scale ? show_value(sampler.jump_scale) : "tuned"},
          {"--burn-in", show_value(chain.burn_in)},
          {"--thin", show_value(chain.thin)},
          {"--max-draws", show_value(chain.max_draws)}};
}

std::vector<Fact> method_size_facts(const Method& method) {
  if (std::holds_alternative<DrawSettings>(method.settings))
    return {{"--draws", show_value(method.length)}};
  return {{"--chains", show_value(method.tasks)},
          {"--iterations", show_value(method.length)},
          {"--max-iterations", method.runs_in_rounds() ? show_value(method.limit) : ""}};
}

}  // namespace blockggm
