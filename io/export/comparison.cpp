#include "io/export/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

ComparedFamily ranked_family(Places places, const Discoveries& tests) {
  const auto rank = [&](const std::pair<int, int>& place) {
    const auto [i, j] = place;
    return std::pair(-tests.differs(i, j), std::fmin(tests.q_value(i, j), 2));
  };
  std::ranges::stable_sort(places, {}, rank);
  const auto differing =
      std::ranges::count_if(places, [&](const auto& place) { return rank(place).first < 0; });
  return {std::move(places), static_cast<int>(differing)};
}

std::vector<std::string> tested_row(std::string name, const Discoveries& tests, int i, int j) {
  return {std::move(name), tests.differs(i, j) != 0 ? "yes" : "no",
          tests.q_value(i, j) < 0.001 ? "< 0.001" : fixed_number(tests.q_value(i, j))};
}

void append_contrast(std::vector<std::string>& row, const ValueContrast& values, int i, int j) {
  const double first = values.mean[0](i, j);
  const double second = values.mean[1](i, j);
  row.insert(row.end(), {fixed_number(first), fixed_number(second), fixed_number(second - first),
                         fmt::format("{} to {}", fixed_number(values.lower(i, j)),
                                     fixed_number(values.upper(i, j)))});
}

/// The heading, and the first `most` rows of `table` with the number of the others.
std::string terminal_section(const std::string& heading, TextTable table, int most) {
  return table.rows.empty() ? ""
                            : "\n" + wrap_text(heading) + terminal_table(std::move(table), most);
}

/// Of the edges that are probably in one graph and not the other.
int edges_only_in(const Comparison& comparison, int side) {
  return static_cast<int>((comparison.edges.only_in(side).array() > 0.5).count() / 2);
}

}  // namespace

std::string describe_populations(const Comparison& comparison) {
  const auto side = [&](int index) {
    const double degrees = comparison.degrees.at(index);
    const auto edges = (comparison.edges.probability.at(index).array() > 0.5).count() / 2;
    return fmt::format(
        "{}, with {}{}", comparison.names.at(index),
        std::isnan(degrees) ? "" : fmt::format("{:.0f} degrees of freedom and ", degrees),
        counted(edges, "probable edge"));
  };
  return fmt::format("{}{}. A is {}. B is {}.", counted(count(comparison.variables), "variable"),
                     comparison.groups.has_only_singletons()
                         ? ""
                         : " in " + counted(comparison.groups.groups(), "group"),
                     side(0), side(1));
}

std::string describe_differences(const Comparison& comparison) {
  if (comparison.edge_tests.q_value.array().isNaN().all()) return "No difference could be tested.";
  const auto share = [](const ComparedFamily& family, const char* noun) {
    return fmt::format("{} of {}", family.differing, counted(count(family.places), noun));
  };
  return fmt::format(
      "At a false discovery rate of {}, the populations differ in {}{} and {}.",
      comparison.false_discovery_rate, share(compared_pairs(comparison), "partial correlation"),
      comparison.groups.has_only_singletons() ? ""
                                              : ", " + share(compared_blocks(comparison), "block"),
      share(compared_strengths(comparison), "strength"));
}

std::string describe_absences(const Comparison& comparison) {
  constexpr double kNotableRatio = 1.2;
  const double ratio = comparison.degrees[1] / comparison.degrees[0];
  std::string text = fmt::format(
      "The graph of A probably has {} that B's lacks, and B's has {} that A's lacks. Absence is "
      "not difference: a smaller sample finds fewer edges, and even two halves of one sample find "
      "different weak ones.",
      counted(edges_only_in(comparison, 0), "edge"), edges_only_in(comparison, 1));
  if (std::isfinite(ratio) && std::max(ratio, 1 / ratio) > kNotableRatio) {
    text += fmt::format(
        " Here {} has {:.1f} times the rows, so expect it to have more edges and "
        "greater strengths.",
        ratio > 1 ? "B" : "A", std::max(ratio, 1 / ratio));
  }
  return text + " Report only what is marked as differing.";
}

Places ComparedFamily::first(int least) const {
  return {places.begin(), places.begin() + std::min(std::max(least, differing), count(places))};
}

ComparedFamily compared_pairs(const Comparison& comparison) {
  return ranked_family(places_of_blocks(Partition::singletons(comparison.variables)),
                       comparison.edge_tests);
}

ComparedFamily compared_blocks(const Comparison& comparison) {
  return ranked_family(places_of_blocks(comparison.groups), comparison.block_tests);
}

ComparedFamily compared_strengths(const Comparison& comparison) {
  return ranked_family(places_down(count(comparison.variables)), comparison.strength_tests);
}

TextTable compared_pair_table(const Comparison& comparison, const Places& pairs) {
  TextTable table{
      {"pair", "differs", "q", "in A", "in B", "B less A", "95% interval", "only A", "only B"},
      2,
      {}};
  const std::array only{comparison.edges.only_in(0), comparison.edges.only_in(1)};
  for (const auto& [i, j] : pairs) {
    auto& row = table.rows.emplace_back(tested_row(
        comparison.variables[i] + " – " + comparison.variables[j], comparison.edge_tests, i, j));
    append_contrast(row, comparison.partial_correlation, i, j);
    for (const Matrix& chance : only) row.push_back(fixed_number(chance(i, j), 2));
  }
  return table;
}

TextTable compared_block_table(const Comparison& comparison, const Places& blocks) {
  TextTable table{{"block", "differs", "q", "in A", "in B", "only A", "only B"}, 2, {}};
  const PresenceContrast& presence = comparison.blocks;
  const std::array chances{presence.probability[0], presence.probability[1], presence.only_in(0),
                           presence.only_in(1)};
  for (const auto& [i, j] : blocks) {
    auto& row = table.rows.emplace_back(
        tested_row(block_name(comparison.groups, comparison.groups.block_between(i, j)),
                   comparison.block_tests, i, j));
    for (const Matrix& chance : chances) row.push_back(fixed_number(chance(i, j)));
  }
  return table;
}

TextTable compared_strength_table(const Comparison& comparison, const Places& variables) {
  TextTable table{{"variable", "differs", "q", "in A", "in B", "B less A", "95% interval"}, 2, {}};
  for (const auto& [i, j] : variables) {
    append_contrast(table.rows.emplace_back(
                        tested_row(comparison.variables[i], comparison.strength_tests, i, j)),
                    comparison.strength, i, j);
  }
  return table;
}

std::string terminal_comparison(const Comparison& comparison, Wording wording) {
  constexpr int kLeast = 3;
  constexpr int kMost = 15;
  std::string text =
      wrap_text(describe_populations(comparison)) + wrap_text(describe_differences(comparison));
  text += terminal_section(
      "Partial correlations, and the probability that the edge is in one graph only",
      compared_pair_table(comparison, compared_pairs(comparison).first(kLeast)), kMost);
  text += fmt::format("  {} lists all.\n", worded("`listing=edges`", wording));
  if (!comparison.groups.has_only_singletons()) {
    text += terminal_section(
        "Blocks, and the probability that they are linked",
        compared_block_table(comparison, compared_blocks(comparison).first(kLeast)), kMost);
  }
  text += terminal_section(
      "Strengths",
      compared_strength_table(comparison, compared_strengths(comparison).first(kLeast)), kMost);
  return text + "\n" + wrap_text(describe_absences(comparison)) +
         (comparison.converged ? "\nVerdict: both fits have converged.\n"
                               : "\nVerdict: NOT converged.\n");
}

Listing comparison_listing(const Comparison& comparison, const std::string& what) {
  const Partition& groups = comparison.groups;
  Listing listing;
  const auto add_tests = [&](const Discoveries& tests) {
    listing.add("differs", tests.differs).add("q_value", tests.q_value);
  };
  const auto add_values = [&](const std::string& name, const ValueContrast& values) {
    listing.add(name + "_a", values.mean[0]).add(name + "_b", values.mean[1]);
    listing.add("difference", values.difference())
        .add("lower", values.lower)
        .add("upper", values.upper);
  };
  if (what == "nodes") {
    listing =
        Listing::of_variables(compared_strengths(comparison).places, comparison.variables, groups);
    add_tests(comparison.strength_tests);
    add_values("strength", comparison.strength);
    return listing;
  }
  if (what == "edges") {
    listing = Listing::of_pairs(compared_pairs(comparison).places, comparison.variables, groups);
    add_tests(comparison.edge_tests);
    add_values("partial_correlation", comparison.partial_correlation);
  } else if (what == "blocks") {
    listing = Listing::of_blocks(compared_blocks(comparison).places, groups);
    add_tests(comparison.block_tests);
  } else {
    throw Refusal("no-listing", "a comparison lists edges, blocks and nodes, but not " + what);
  }
  const PresenceContrast& presence = what == "edges" ? comparison.edges : comparison.blocks;
  listing.add("probability_a", presence.probability[0])
      .add("probability_b", presence.probability[1]);
  return listing.add("only_a", presence.only_in(0)).add("only_b", presence.only_in(1));
}

}  // namespace blockggm
