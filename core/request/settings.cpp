#include "core/request/settings.hpp"

#include "core/analysis/sampling.hpp"
#include "core/base/digest.hpp"

namespace blockggm {

std::string matrix_digest(const Matrix& values, const std::vector<std::string>& names) {
  std::vector<int> order = counting(count(names));
  std::ranges::sort(order, {}, [&](int j) -> const std::string& { return names[j]; });
  Digest digest;
  for (const int j : order) {
    const Vector column = values(order, j).array() + 0.0;  // Minus zero is zero.
    digest.add({column.data(), order.size()});
  }
  return "#" + digest.text();
}

std::string theta_digest(const GraphPrior& prior, const Partition& groups,
                         const std::vector<std::string>& variables) {
  std::vector<double> thetas(groups.blocks().size());
  for (int block = 0; block < count(thetas); ++block) thetas[block] = prior.inclusion(block);
  if (std::ranges::count(thetas, prior.inclusion(0)) == count(thetas))
    return fmt::format("{}", prior.inclusion(0));
  return matrix_digest(groups.variable_matrix(thetas), variables);
}

Settings chain_settings(const ChainSettings& chain) {
  const SamplerSettings& sampler = chain.sampler;
  return {{"sampler", word_for(sampler_choices(), sampler.kind)},
          {"start", word_for(start_choices(), sampler.start)},
          {"gwishart", word_for(draw_method_choices(), sampler.gwishart)},
          {"tolerance", fmt::format("{}", sampler.tolerance)},
          {"refresh", fmt::format("{}", sampler.refresh)},
          {"alpha-g", fmt::format("{}", sampler.add_probability)},
          {"sigma-g", sampler.jump_scale ? fmt::format("{}", *sampler.jump_scale) : "tuned"},
          {"burn-in", fmt::format("{}", chain.burn_in)},
          {"thin", fmt::format("{}", chain.thin)},
          {"max-draws", fmt::format("{}", chain.max_draws)}};
}

Settings settings_in_role(const Settings& recorded, Option::Role role) {
  Settings settings;
  const Request any_fit(use::kFit | use::kSmooth);
  for (const Option* option : any_fit.options()) {
    const std::string& name = option->name;
    const bool is_in_theta = std::ranges::count(option->settles, "blocks") > 0;
    if (option->role != role || (is_in_theta && recorded.contains("theta-value"))) continue;
    auto found = recorded.find(name + "-value");
    const bool is_settled = found != recorded.end();
    if (!is_settled) found = recorded.find(name);
    if (found == recorded.end() || found->second.empty()) continue;
    Value value = option->parse(found->second);
    if (option->is_list && option->type == Option::Type::kInput)  // Names, in any order.
      std::ranges::sort(value.items, {}, [](const Value& item) { return text_of(item); });
    const std::string text = text_of(value);
    if (text == (option->type == Option::Type::kSwitch ? "false" : option->default_text)) continue;
    const bool is_matrix = option->takes_matrix ? value.is_text() : is_in_theta;
    const bool is_known = is_settled || !is_matrix || text == "empty" || text == "full";
    settings[name] = is_known ? text : kUnrecorded;
  }
  if (settings.contains("learn-groups")) settings["block-prior"] = kSparseBlocks.name;
  return settings;
}

}  // namespace blockggm
