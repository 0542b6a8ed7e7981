#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/export/tables.hpp"

namespace blockggm {
namespace {

/// The first `most` of 0, ..., `size` − 1, by decreasing `key`.
template <class Key>
std::vector<int> leading(int size, int most, Key key) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), key);
  order.resize(std::min(size, most));
  return order;
}

/// The least number of groups whose cumulative probability reaches `level`.
int count_quantile(const std::vector<double>& probability, double level) {
  int groups = 0;
  for (double below = 0; below < level && groups < count(probability);)
    below += probability[groups++];
  return groups;
}

std::string commonest_given_group(std::span<const int> members, const Partition& given) {
  std::vector<int> shared(given.groups());
  for (const int j : members) ++shared[given.group_of(j)];
  const auto most = std::ranges::max_element(shared);
  return fmt::format("{} of {}", *most, given.group_names()[most - shared.begin()]);
}

}  // namespace

TextTable hub_table(const PosteriorSummary& posterior, const CentralitySummary& centralities,
                    int most) {
  TextTable table{{"hub"}, 1, {}};
  for (std::string name : centralities.measures) {
    std::ranges::replace(name, '_', ' ');
    table.header.push_back(std::move(name));
  }
  table.header.insert(table.header.begin() + 2, "95% interval");
  const Matrix& mean = centralities.mean;
  for (const int j : leading(count(posterior.variables), most, [&](int k) { return mean(k, 0); })) {
    std::vector<std::string>& row = table.rows.emplace_back(1, posterior.variables[j]);
    for (const double value : mean.row(j)) row.push_back(fixed_number(value, 2));
    row.insert(row.begin() + 2,
               fmt::format("{:.2f} to {:.2f}", centralities.lower(j, 0), centralities.upper(j, 0)));
  }
  return table;
}

TextTable effect_table(const PosteriorSummary& posterior, const StoredEffects& effects, int most) {
  const auto& [lower, upper] = effects.interval;
  TextTable table{
      {"covariate", "clearest on", "effect", "95% interval", "intervals without 0"}, 2, {}};
  for (int k = 0; k < std::min(most, count(effects.names)); ++k) {
    Eigen::Index j = 0;
    effects.mean.row(k).cwiseAbs().cwiseQuotient(upper.row(k) - lower.row(k)).maxCoeff(&j);
    const auto clear = (lower.row(k).array() > 0 || upper.row(k).array() < 0).count();
    table.rows.push_back({effects.names[k], posterior.variables[j],
                          short_number(effects.mean(k, j)),
                          short_number(lower(k, j)) + " to " + short_number(upper(k, j)),
                          fmt::format("{} of {}", clear, lower.cols())});
  }
  if (count(effects.names) > most)
    table.rows.push_back({fmt::format("... {} more", count(effects.names) - most)});
  return table;
}

std::string describe_learnt_groups(const PosteriorSummary& posterior) {
  const LearntGroups& learnt = posterior.learnt.value();
  const std::vector<double>& probability = learnt.count_probability;
  const auto mode = std::ranges::max_element(probability);
  std::string text = fmt::format(
      "The groups were learnt, and the estimate has {}. Their most probable number is {}, with a "
      "probability of {:.2f} and a 95% interval from {} to {}.",
      posterior.partition.groups(), mode - probability.begin() + 1, *mode,
      count_quantile(probability, 0.025), count_quantile(probability, 0.975));
  if (const auto& agreement = learnt.agreement) {
    text += fmt::format(
        " With the {} given, the estimate has an adjusted Rand index of {:.2f}, where 1 is full "
        "agreement and 0 is chance. Over the posterior it is {:.2f} ({:.2f} to {:.2f}).",
        counted(agreement->given.groups(), "group"), agreement->of_estimate, agreement->mean,
        agreement->lower, agreement->upper);
  }
  return text;
}

TextTable learnt_group_table(const PosteriorSummary& posterior, int most) {
  const LearntGroups& learnt = posterior.learnt.value();
  const Partition& groups = posterior.partition;
  TextTable table{{"group", "members", "size", "certainty"}, learnt.agreement ? 3 : 2, {}};
  if (learnt.agreement) table.header.insert(table.header.begin() + 2, "given");
  const auto size_of = [&](int group) { return count(groups.members(group)); };
  for (const int group : leading(groups.groups(), most, size_of)) {
    std::string names;
    double certainty = 0;
    for (const int j : groups.members(group)) {
      names += (names.empty() ? "" : ", ") + posterior.variables[j];
      certainty += learnt.certainty[j] / size_of(group);
    }
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {groups.group_names()[group], shorten(names, 40), std::to_string(size_of(group)),
           fixed_number(certainty, 2)};
    if (const auto& agreement = learnt.agreement)
      row.insert(row.begin() + 2, commonest_given_group(groups.members(group), agreement->given));
  }
  if (groups.groups() > most)
    table.rows.push_back({fmt::format("... {} more", groups.groups() - most)});
  return table;
}

}  // namespace blockggm
