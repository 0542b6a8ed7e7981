#include "core/compare/population.hpp"

#include <fmt/format.h>

#include <set>

#include "core/base/words.hpp"
#include "core/request/settings.hpp"
#include "core/table/names.hpp"

namespace blockggm {
namespace {

/// Such as "shape (3, then 30)".
std::vector<std::string> differing_settings(const Population& first, const Population& second,
                                            Option::Role role) {
  Settings ours = settings_in_role(first.settings, role);
  Settings theirs = settings_in_role(second.settings, role);
  std::vector<std::string> found;
  for (const Option* option : Request(use::kFit | use::kSmooth).options()) {
    const std::string& name = option->name;
    const std::string usual = option->type == Option::Type::kSwitch ? "false"
                              : option->default_text.empty()        ? "none"
                                                                    : option->default_text;
    const std::string one = ours.emplace(name, usual).first->second;
    const std::string other = theirs.emplace(name, usual).first->second;
    if (name == "block-prior" || (one == other && one != kUnrecorded)) continue;
    const bool are_matrices = one.starts_with('#') && other.starts_with('#');
    const auto shown = [](const std::string& text) {
      return text.starts_with('#') ? "a matrix" : text;
    };
    found.push_back(
        fmt::format("{} ({}, then {})", name, shown(one), are_matrices ? "another" : shown(other)));
  }
  return found;
}

/// Empty if `other` has all the variables of `fit`.
std::string variables_only_in(const Population& fit, const Population& other) {
  const auto names = NameOrder(fit.posterior.variables, other.posterior.variables).absent;
  return names.empty() ? "" : fmt::format("only {} has {}", fit.name, listed_in_quotes(names));
}

[[noreturn]] void refuse_mismatch(const Population& first, const Population& second,
                                  const std::string& what, const std::string& remedy) {
  throw Refusal("mismatched-fits",
                fmt::format("{} and {} differ in {}", first.name, second.name, what), remedy);
}

std::vector<int> match_variables(const Population& first, const Population& second) {
  const std::string one = variables_only_in(first, second);
  const std::string other = variables_only_in(second, first);
  if (!one.empty() || !other.empty()) {
    refuse_mismatch(
        first, second,
        fmt::format("their variables: {}{}{}", one, one.empty() || other.empty() ? "" : ", and ",
                    other),
        "a partial correlation depends on all the variables, so fit both with the same `select`");
  }
  const std::vector<std::string>& theirs = second.posterior.variables;
  std::vector<int> places = NameOrder(first.posterior.variables, theirs).positions;
  if (std::set(places.begin(), places.end()).size() != theirs.size() ||
      places.size() != theirs.size())
    throw Refusal("mismatched-fits", "the variables cannot be matched, since a name is repeated");
  return places;
}

void match_groups(const Population& first, const Population& second,
                  const std::vector<int>& places) {
  const Partition& ours = first.posterior.partition;
  const Partition& theirs = second.posterior.partition;
  for (int i = 0; i < count(places); ++i) {
    for (int j = i + 1; j < count(places); ++j) {
      const bool are_together = ours.group_of(i) == ours.group_of(j);
      if (are_together == (theirs.group_of(places[i]) == theirs.group_of(places[j]))) continue;
      refuse_mismatch(first, second,
                      fmt::format("their groups: {} and {} share a group only in {}",
                                  in_quotes(first.posterior.variables[i]),
                                  in_quotes(first.posterior.variables[j]),
                                  are_together ? first.name : second.name),
                      "fit both with the same `groups`");
    }
  }
}

void review_population(const Population& fit, Findings& findings) {
  constexpr int kFewDraws = 40;
  if (fit.draw_weights.empty()) {
    throw Refusal("no-draws", fit.name + " has no stored draws, which the intervals need",
                  "fit it again without `max-draws=0`, or with a smaller `thin`");
  }
  if (!fit.converged) {
    findings.push_back(
        doubt("not-converged", fit.name + " has not converged, so a difference may be its chains' "
                                          "and not the data's; its own summary says what to do"));
  }
  for (const Finding& own : fit.doubts)
    findings.push_back(
        doubt(own.code, fmt::format("{} is in doubt: {}", fit.name, own.text), own.remedy));
  if (count(fit.draw_weights) < kFewDraws) {
    findings.push_back(warning("few-draws",
                               fmt::format("{} has only {}, so the intervals are rough", fit.name,
                                           counted(count(fit.draw_weights), "stored draw")),
                               "fit it again with a larger `max-draws`"));
  }
  if (fit.data) return;
  findings.push_back(doubt("untested",
                           fit.name + " lacks the correlations of its data, so no difference is "
                                      "tested or marked",
                           "fit it again, or compare the files with the program"));
}

}  // namespace

Matching match_populations(const Population& first, const Population& second, Findings& findings) {
  Matching matching{match_variables(first, second), first.posterior.partition,
                    !first.learnt_groups && !second.learnt_groups};
  std::vector<std::string> settings = differing_settings(first, second, Option::Role::kMeaning);
  if (first.has_curves() != second.has_curves()) settings = {"command (one is of curves)"};
  if (matching.has_shared_groups) {
    match_groups(first, second, matching.variables);
    const auto kind = [](const Population& fit) {
      return std::string_view(fit.posterior.sparse_edges ? "sparse" : "whole");
    };
    if (kind(first) != kind(second) && !matching.groups.has_only_singletons())
      settings.push_back(fmt::format("block-prior ({}, then {})", kind(first), kind(second)));
  } else {
    matching.groups = Partition::singletons(first.posterior.variables);
    findings.push_back(note("learnt-groups",
                            "learnt groups need not be the same in two fits, so only the edges "
                            "and the variables are compared"));
  }
  if (!settings.empty()) refuse_mismatch(first, second, listed(settings), "fit both alike");

  review_population(first, findings);
  review_population(second, findings);
  settings = differing_settings(first, second, Option::Role::kPosterior);
  if (!settings.empty()) {
    findings.push_back(doubt("other-settings", "the fits differ in " + listed(settings) +
                                                   ", which alone can change a graph"));
  }
  if (first.data && second.data &&
      first.data->values.isApprox(second.data->values(matching.variables, matching.variables))) {
    findings.push_back(doubt("same-data",
                             "both are fits of the same data, and a comparison "
                             "takes its two samples to be independent"));
  }
  return matching;
}

}  // namespace blockggm
