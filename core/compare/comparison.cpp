#include "core/compare/comparison.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "core/base/words.hpp"
#include "core/compare/pair_tests.hpp"
#include "core/tally/drawn_values.hpp"
#include "core/tally/tally.hpp"

namespace blockggm {
namespace {

/// The draws of one population, in the comparison's order of the variables.
struct PopulationDraws {
  std::vector<DrawnValues> pairs;  ///< Of the partial correlations above the diagonal, by column.
  std::vector<DrawnValues> strengths;
  DrawnSeries links;  ///< Of link_tally(), if there are groups.

  PopulationDraws(const Population& fit, const std::vector<int>& places, const Partition& groups,
                  const std::function<void()>& tick)
      : pairs(places.size() * (places.size() - 1) / 2),
        strengths(places.size()),
        links(groups.has_only_singletons() ? 0 : link_tally().series(groups)) {
    const Tally sizes = link_tally();
    const double total = std::accumulate(fit.draw_weights.begin(), fit.draw_weights.end(), 0.0);
    for (int draw = 0; draw < count(fit.draw_weights); ++draw) {
      if (tick) tick();
      const Matrix precision = fit.precision(draw)(places, places);
      if (!precision.allFinite() || !(precision.diagonal().minCoeff() > 0) || !(total > 0))
        throw Refusal("damaged-file",
                      fmt::format("{}: draw {} of K is damaged", fit.name, draw + 1));
      add(precision, fit.draw_weights[draw] / total);
      if (!groups.has_only_singletons())
        links.add(sizes.measure_draw(precision, groups), fit.draw_weights[draw] / total);
    }
  }

  void add(const Matrix& precision, double share) {
    const Vector units = precision.diagonal().cwiseSqrt().cwiseInverse();
    const Matrix partial = -precision.cwiseProduct(units.lazyProduct(units.transpose()));
    auto pair = pairs.begin();
    for (int j = 0; j < count(strengths); ++j) {
      const auto sizes = partial.col(j).cwiseAbs();
      strengths[j].add(sizes.head(j).sum() + sizes.tail(count(strengths) - j - 1).sum(), share);
      for (int i = 0; i < j; ++i, ++pair) {
        if (partial(i, j) != 0) pair->add(partial(i, j), share);
      }
    }
  }
};

/// From the series of each block, of which the first block's is number `start`.
ValueContrast contrast_links(const Partition& groups, const DrawnSeries& first,
                             const DrawnSeries& second, int start) {
  std::array<std::vector<double>, 4> parts;
  for (int series = start; series < start + count(groups.blocks()); ++series) {
    const auto [lower, upper] = difference_interval(first[series], second[series]);
    parts[0].push_back(first[series].mean());
    parts[1].push_back(second[series].mean());
    parts[2].push_back(lower);
    parts[3].push_back(upper);
  }
  return {{groups.group_matrix(parts[0]), groups.group_matrix(parts[1])},
          groups.group_matrix(parts[2]),
          groups.group_matrix(parts[3])};
}

void contrast_draws(Comparison& comparison, const PopulationDraws& first,
                    const PopulationDraws& second) {
  if (const Partition& groups = comparison.groups; !groups.has_only_singletons()) {
    comparison.link_information = contrast_links(groups, first.links, second.links, 0);
    comparison.link_correlation =
        contrast_links(groups, first.links, second.links, count(groups.blocks()));
  }
  const int p = count(comparison.variables);
  ValueContrast& pairs = comparison.partial_correlation;
  ValueContrast& strength = comparison.strength;
  pairs.lower = pairs.upper = Matrix::Zero(p, p);
  strength.mean[0] = strength.mean[1] = strength.lower = strength.upper = Matrix::Zero(p, 1);
  for (int j = 0, pair = 0; j < p; ++j) {
    const auto own = difference_interval(first.strengths[j], second.strengths[j]);
    strength.mean[0](j) = first.strengths[j].mean();
    strength.mean[1](j) = second.strengths[j].mean();
    strength.lower(j) = own.lower;
    strength.upper(j) = own.upper;
    for (int i = 0; i < j; ++i, ++pair) {
      const auto interval = difference_interval(first.pairs[pair], second.pairs[pair]);
      pairs.lower(i, j) = pairs.lower(j, i) = interval.lower;
      pairs.upper(i, j) = pairs.upper(j, i) = interval.upper;
    }
  }
}

void take_estimates(Comparison& comparison, int side, const Population& fit,
                    const std::vector<int>& places, bool has_shared_groups) {
  const PosteriorSummary& posterior = fit.posterior;
  comparison.names.at(side) = fit.name;
  comparison.degrees.at(side) = fit.data ? fit.data->degrees : NAN;
  comparison.edges.probability.at(side) = posterior.edge_probability()(places, places);
  comparison.partial_correlation.mean.at(side) = posterior.edge_weight(places, places);
  std::vector<int> groups(comparison.groups.groups());
  for (int group = 0; group < count(groups); ++group)
    groups[group] = posterior.partition.group_of(places[comparison.groups.members(group).front()]);
  comparison.blocks.probability.at(side) =
      has_shared_groups ? Matrix(posterior.partition.group_matrix(posterior.inclusion.probability)(
                              groups, groups))
                        : comparison.edges.probability.at(side);
}

/// A block differs if its pairs together pass the test, and the interval of one excludes 0.
Discoveries discover_blocks(const Comparison& comparison, const Partition& partition,
                            const Matrix& p_values) {
  std::vector<double> combined;
  std::vector<double> differs(partition.blocks().size());
  for (int block = 0; block < count(differs); ++block) {
    std::vector<double> own;
    partition.for_each_edge(block, [&](int i, int j) {
      own.push_back(p_values(i, j));
      if (comparison.partial_correlation.excludes_zero(i, j)) differs[block] = 1;
    });
    combined.push_back(simes_p_value(own));
  }
  const std::vector<double> rates = q_values(combined);
  for (int block = 0; block < count(differs); ++block)
    differs[block] *= rates[block] <= comparison.false_discovery_rate ? 1 : 0;
  Discoveries found{partition.group_matrix(rates), partition.group_matrix(differs)};
  for (int group = 0; group < partition.groups(); ++group) {
    if (partition.block_between(group, group) < 0) found.q_value(group, group) = NAN;
  }
  return found;
}

Discoveries discover_strengths(const Comparison& comparison, const Matrix& p_values) {
  std::vector<double> combined(comparison.variables.size());
  for (int j = 0; j < count(combined); ++j)
    combined[j] = simes_p_value({p_values.col(j).data(), combined.size()});
  const std::vector<double> rates = q_values(combined);
  Discoveries found{Eigen::Map<const Vector>(rates.data(), count(rates)),
                    Matrix::Zero(count(rates), 1)};
  for (int j = 0; j < count(rates); ++j) {
    if (rates[j] <= comparison.false_discovery_rate && comparison.strength.excludes_zero(j, 0))
      found.differs(j) = 1;
  }
  return found;
}

void remark_on_tests(const PairTests& tests, Findings& findings) {
  constexpr double kNotableInflation = 1.25;
  const auto p = tests.p_values.rows();
  if (const auto untested = (tests.p_values.array().isNaN().count() - p) / 2; untested > 0) {
    findings.push_back(warning(
        "untested", fmt::format("{} of {} cannot be tested, since their neighbours are collinear "
                                "or nearly as many as the rows",
                                counted(untested, "pair"), p * (p - 1) / 2)));
  }
  if (tests.inflation < kNotableInflation) return;
  findings.push_back(
      warning("inflated-tests",
              fmt::format("the typical pair differs {:.2f} times as much as chance allows. Either "
                          "most pairs differ, or the rows are heavy-tailed or dependent. The tests "
                          "are that much stricter, but may still mark too many",
                          tests.inflation),
              "`model=student` suits outliers, and `model=copula` skewed columns"));
}

}  // namespace

Comparison compare_populations(const Population& first, const Population& second,
                               double false_discovery_rate, const std::function<void()>& tick) {
  if (!(false_discovery_rate > 0 && false_discovery_rate < 1)) {
    throw Refusal("bad-setting", "",
                  fmt::format("`fdr` must be above 0 and below 1, not {}", false_discovery_rate));
  }
  Comparison comparison;
  const Matching matching = match_populations(first, second, comparison.findings);
  const std::vector<int>& places = matching.variables;
  std::vector<int> in_order(places.size());
  std::iota(in_order.begin(), in_order.end(), 0);
  comparison.variables = first.posterior.variables;
  comparison.groups = matching.groups;
  comparison.false_discovery_rate = false_discovery_rate;
  comparison.converged = first.converged && second.converged;
  take_estimates(comparison, 0, first, in_order, matching.has_shared_groups);
  take_estimates(comparison, 1, second, places, matching.has_shared_groups);
  contrast_draws(comparison, {first, in_order, matching.groups, tick},
                 {second, places, matching.groups, tick});

  PairTests tests{Matrix::Constant(count(places), count(places), NAN)};
  if (first.data && second.data) {
    const auto& [one, other] = comparison.edges.probability;
    const Graph either = Graph::from_adjacency((one.cwiseMax(other).array() > 0.5).cast<double>());
    tests = test_pairs(*first.data, {second.data->values(places, places), second.data->degrees},
                       either, tick);
    remark_on_tests(tests, comparison.findings);
  }
  comparison.inflation = tests.inflation;
  comparison.edge_tests =
      discover_blocks(comparison, Partition::singletons(comparison.variables), tests.p_values);
  comparison.block_tests = discover_blocks(comparison, comparison.groups, tests.p_values);
  comparison.strength_tests = discover_strengths(comparison, tests.p_values);
  return comparison;
}

}  // namespace blockggm
