#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "io/export/tables.hpp"

namespace blockggm {
namespace {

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

std::string spaced(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

std::string capitalised(std::string words) {
  if (!words.empty())
    words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
  return words;
}

std::vector<int> descending(const Vector& values) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](int k) { return values[k]; });
  return order;
}

TextTable brief_table(const PosteriorSummary& posterior, const Estimates& estimates) {
  const auto& [kind, quantities, mean, lower, upper] = estimates;
  const Matrix prominence = estimates.prominence();
  if (kind->has_units) {
    TextTable table{
        {quantities.name, "clearest on", kind->noun, "95% interval", "intervals without 0"}, 2, {}};
    for (int k = 0; k < quantities.size(); ++k) {
      const int j = descending(prominence.col(k)).front();
      table.rows.push_back({quantities.labels[k], posterior.variables[j], short_number(mean(j, k)),
                            short_number(lower(j, k)) + " to " + short_number(upper(j, k)),
                            fmt::format("{} of {}", estimates.clear_of_zero(k), mean.rows())});
    }
    return table;
  }
  constexpr int kLeaders = 5;
  TextTable table{{kind->noun}, 1, {}};
  for (const std::string& name : quantities.labels) table.header.push_back(spaced(name));
  table.header.insert(table.header.begin() + 2, "95% interval");
  for (const int j : descending(prominence.col(0))) {
    if (count(table.rows) == kLeaders) break;
    std::vector<std::string>& row = table.rows.emplace_back(1, posterior.variables[j]);
    for (const double value : mean.row(j)) row.push_back(fixed_number(value, 2));
    row.insert(row.begin() + 2, fmt::format("{:.2f} to {:.2f}", lower(j, 0), upper(j, 0)));
  }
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

std::string describe_factors(const StoredFit& fit) {
  const StoredFactors& factors = fit.factors.value();
  const std::vector<double>& probability = factors.count_probability;
  const Vector& shares = factors.common_share;
  const int likeliest = static_cast<int>(factors.loadings.cols());
  std::string text =
      fmt::format("The graph is conditional on {}.", counted(likeliest, "hidden factor"));
  if (std::ranges::count(fit.posterior.traces, "factor_count", &TraceDiagnostics::name) > 0) {
    text = fmt::format(
        "The graph is conditional on hidden factors. Their most probable number is {}, with a "
        "probability of {:.2f} and a 95% interval from {} to {}{}.",
        likeliest, probability[likeliest], count_quantile(probability, 0.025) - 1,
        count_quantile(probability, 0.975) - 1,
        probability.back() > 0.025 ? ", which is the most that was allowed" : "");
  }
  const std::vector<int> order = descending(shares);
  const auto of = [&](int j) {
    return fmt::format("{:.0f}% for {}", 100 * shares[j], in_quotes(fit.posterior.variables[j]));
  };
  return text +
         fmt::format(" They make {:.0f}% of a variable's variance on average, from {} to {}.",
                     100 * shares.mean(), of(order.back()), of(order.front()));
}

TextTable factor_table(const StoredFit& fit) {
  constexpr int kNamed = 3;
  const Matrix& loadings = fit.factors.value().loadings;
  TextTable table{{"principal axis", "largest loadings", "share of variance"}, 2, {}};
  for (int h = 0; h < loadings.cols(); ++h) {
    std::vector<std::string> largest;
    for (const int j : descending(loadings.col(h).cwiseAbs())) {
      if (count(largest) < kNamed)
        largest.push_back(
            fmt::format("{} {:.2f}", shorten(fit.posterior.variables[j], 14), loadings(j, h)));
    }
    table.rows.push_back({fmt::format("f{}", h + 1), listed(largest),
                          fixed_number(loadings.col(h).cwiseAbs2().mean())});
  }
  return table;
}

TextTable learnt_group_table(const PosteriorSummary& posterior) {
  const LearntGroups& learnt = posterior.learnt.value();
  const Partition& groups = posterior.partition;
  TextTable table{{"group", "members", "size", "certainty"}, learnt.agreement ? 3 : 2, {}};
  if (learnt.agreement) table.header.insert(table.header.begin() + 2, "given");
  const auto size_of = [&](Eigen::Index group) {
    return count(groups.members(static_cast<int>(group)));
  };
  for (const int group : descending(Vector::NullaryExpr(groups.groups(), size_of))) {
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
  return table;
}

}  // namespace blockggm
