#include "io/export/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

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
  const auto share = [&](const char* what, const char* noun) {
    const ComparedFamily family(comparison, what);
    return fmt::format("{} of {}", family.differing(), counted(count(family.places()), noun));
  };
  return fmt::format("At a false discovery rate of {}, the populations differ in {}{} and {}.",
                     comparison.false_discovery_rate, share("edges", "partial correlation"),
                     comparison.groups.has_only_singletons() ? "" : ", " + share("blocks", "block"),
                     share("nodes", "strength"));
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

ComparedFamily::ComparedFamily(const Comparison& comparison, const std::string& what)
    : named_(what == "blocks" ? comparison.groups : Partition::singletons(comparison.variables)) {
  const std::vector<std::string>& variables = comparison.variables;
  if (what == "edges") {
    labelled_ = Listing::of_pairs(places_of_blocks(named_), variables, comparison.groups);
    unit_ = "pair";
    tests = &comparison.edge_tests;
    values = &comparison.partial_correlation;
    value_name_ = "partial_correlation";
    presence_ = &comparison.edges;
  } else if (what == "blocks") {
    labelled_ = Listing::of_blocks(places_of_blocks(named_), named_);
    unit_ = "block";
    tests = &comparison.block_tests;
    presence_ = &comparison.blocks;
    if (comparison.link_correlation.lower.size() > 0) {
      values = &comparison.link_correlation;
      information_ = &comparison.link_information;
    }
  } else if (what == "nodes") {
    labelled_ = Listing::of_variables(places_down(count(variables)), variables, comparison.groups);
    unit_ = "variable";
    tests = &comparison.strength_tests;
    values = &comparison.strength;
    value_name_ = "strength";
  } else {
    throw Refusal("no-listing", "a comparison lists edges, blocks and nodes, but not " + what);
  }
  std::ranges::stable_sort(labelled_.places, {}, [&](const std::pair<int, int>& place) {
    const auto [i, j] = place;
    return std::pair(-tests->differs(i, j), std::fmin(tests->q_value(i, j), 2));
  });
}

int ComparedFamily::differing() const {
  return static_cast<int>(std::ranges::count_if(
      places(), [&](const auto& place) { return tests->differs(place.first, place.second) > 0; }));
}

Places ComparedFamily::first(int least, int most) const {
  return {places().begin(),
          places().begin() + std::min({std::max(least, differing()), most, count(places())})};
}

TextTable ComparedFamily::table(const Places& rows) const {
  TextTable table{{unit_, "differs", "q", "in A", "in B"}, 2, {}};
  if (values != nullptr) table.header.insert(table.header.end(), {"B less A", "95% interval"});
  if (presence_ != nullptr) table.header.insert(table.header.end(), {"only A", "only B"});
  const auto& [first, second] = values != nullptr ? values->mean : presence_->probability;
  const auto only = presence_ != nullptr ? std::vector{presence_->only_in(0), presence_->only_in(1)}
                                         : std::vector<Matrix>();
  for (const auto& [i, j] : rows) {
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {presence_ != nullptr ? block_name(named_, named_.block_between(i, j))
                                : named_.group_names()[i],
           tests->differs(i, j) != 0 ? "yes" : "no",
           tests->q_value(i, j) < 0.001 ? "< 0.001" : fixed_number(tests->q_value(i, j)),
           fixed_number(first(i, j)), fixed_number(second(i, j))};
    if (values != nullptr) {
      row.push_back(fixed_number(second(i, j) - first(i, j)));
      row.push_back(fixed_number(values->lower(i, j)) + " to " + fixed_number(values->upper(i, j)));
    }
    for (const Matrix& chance : only) row.push_back(fixed_number(chance(i, j), 2));
  }
  return table;
}

Listing ComparedFamily::listing() const {
  Listing all = labelled_;
  all.add("differs", tests->differs).add("q_value", tests->q_value);
  if (!value_name_.empty()) {
    all.add(value_name_ + "_a", values->mean[0]).add(value_name_ + "_b", values->mean[1]);
    all.add("difference", values->difference())
        .add("lower", values->lower)
        .add("upper", values->upper);
  }
  if (presence_ == nullptr) return all;
  all.add("probability_a", presence_->probability[0])
      .add("probability_b", presence_->probability[1]);
  all.add("only_a", presence_->only_in(0)).add("only_b", presence_->only_in(1));
  const auto add_sizes = [&](const std::string& name, const ValueContrast& sizes) {
    all.add(name + "_a", sizes.mean[0])
        .add(name + "_b", sizes.mean[1])
        .add(name + "_difference", sizes.difference());
    all.add(name + "_lower", sizes.lower).add(name + "_upper", sizes.upper);
  };
  if (information_ == nullptr) return all;
  add_sizes("correlation", *values);
  add_sizes("information", *information_);
  return all;
}

std::string terminal_comparison(const Comparison& comparison, Wording wording) {
  constexpr int kLeast = 3;
  constexpr int kMost = 15;
  const auto section = [&](const char* heading, const char* what) {
    const ComparedFamily family(comparison, what);
    if (family.places().empty()) return std::string();
    return "\n" + wrap_text(heading) + terminal_table(family.table(family.first(kLeast)), kMost);
  };
  std::string text =
      wrap_text(describe_populations(comparison)) + wrap_text(describe_differences(comparison));
  text += section("Partial correlations, and the probability that the edge is in one graph only",
                  "edges");
  text += fmt::format("  {} lists all.\n", worded("`listing=edges`", wording));
  if (!comparison.groups.has_only_singletons())
    text += section(
        comparison.link_correlation.lower.size() > 0
            ? "Correlations of the links, and the probability that the block is in one graph only"
            : "Blocks, and the probability that they are linked",
        "blocks");
  return text + section("Strengths", "nodes") + "\n" + wrap_text(describe_absences(comparison)) +
         (comparison.converged ? "\nVerdict: both fits have converged.\n"
                               : "\nVerdict: NOT converged.\n");
}

}  // namespace blockggm
