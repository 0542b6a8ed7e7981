#include "drivers/job/facts.hpp"

#include "drivers/job/job_options.hpp"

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
  if (!problem.sparse) return facts;  // As in format 1.
  facts.push_back({"--block-prior", "sparse"});
  if (const auto& density = problem.sparse->density) {
    facts.push_back({"--density-beta", show_value(std::vector{density->alpha, density->beta})});
  }
  return facts;
}

std::vector<Fact> arm_facts(const Arm& arm) {
  if (const auto* draws = std::get_if<DrawSettings>(&arm.settings)) {
    return {{"--gwishart", word_for(draw_method_choices(), draws->method)},
            {"--sweeps", show_value(draws->sweeps)},
            {"--tolerance", show_value(draws->tolerance)},
            digest_fact("the size of a chunk", arm.limit)};
  }
  const auto& chain = std::get<ChainSettings>(arm.settings);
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

std::vector<Fact> arm_size_facts(const Arm& arm) {
  if (std::holds_alternative<DrawSettings>(arm.settings))
    return {{"--draws", show_value(arm.length)}};
  return {{"--chains", show_value(arm.tasks)},
          {"--iterations", show_value(arm.length)},
          {"--max-iterations", arm.runs_in_rounds() ? show_value(arm.limit) : ""}};
}

}  // namespace blockggm
