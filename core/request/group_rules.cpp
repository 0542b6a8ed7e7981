#include "core/request/group_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "core/base/matrix.hpp"

namespace blockggm {
namespace {

std::string group_by_rule(const std::vector<std::string>& groups, GroupRules::Overlap rule,
                          const std::map<std::string, int>& sizes) {
  switch (rule) {
    case GroupRules::Overlap::kFirst:
      return groups.front();
    case GroupRules::Overlap::kSmallest:
      return *std::ranges::min_element(groups, {},
                                       [&](const std::string& group) { return sizes.at(group); });
    case GroupRules::Overlap::kSeparate:
      return fmt::format("{}", fmt::join(std::set(groups.begin(), groups.end()), "+"));
    default:
      return "";
  }
}

void refuse_without_rules(const GroupClaims& claims, const GroupRules& rules,
                          const std::vector<std::string>& variables, const std::string& source,
                          Wording wording) {
  std::vector<std::string> unlisted;
  std::vector<std::string> shared;
  for (int j = 0; j < count(variables); ++j) {
    const std::vector<std::string>& groups = claims.groups[j];
    if (groups.empty()) unlisted.push_back(variables[j]);
    if (groups.size() > 1)
      shared.push_back(
          fmt::format("{} (in {})", in_quotes(variables[j]), listed_in_quotes(groups)));
  }
  if (unlisted.size() == variables.size()) {
    throw Refusal(
        "bad-groups",
        fmt::format("{} gives a group to none of the variables{}; unknown names: {}", source,
                    variables.empty() ? "" : ", which are " + listed_in_quotes(variables),
                    claims.unmeasured.empty() ? "none" : listed_in_quotes(claims.unmeasured)));
  }
  std::string text;
  if (!unlisted.empty() && !rules.unlisted) {
    text += "\n  missing a group: " + listed_in_quotes(unlisted) +
            worded(
                ". `unlisted=drop` leaves such variables out, and `unlisted=alone` makes each a "
                "group of its own",
                wording);
    if (!claims.unmeasured.empty())
      text += "\n  unknown names: " + listed_in_quotes(claims.unmeasured);
  }
  if (!shared.empty() && !rules.overlap) {
    text += "\n  in more than one group: " + listed(shared) +
            worded(
                ". Groups may not overlap: `overlap=first` puts each in the first group that lists "
                "it, smallest in the smallest, separate in a new group of those shared, and drop "
                "leaves it out",
                wording);
  }
  if (!text.empty())
    throw Refusal("bad-groups", source + ": the groups do not match the variables" + text);
}

void remark_on_claims(const GroupClaims& claims, const std::vector<std::string>& labels,
                      const std::string& source, Findings& findings) {
  if (!claims.unmeasured.empty()) {
    findings.push_back(
        warning("unmeasured-names", fmt::format("{}: passed over {} not measured in the data: {}",
                                                source, counted(count(claims.unmeasured), "name"),
                                                listed_in_quotes(claims.unmeasured))));
  }
  const std::set<std::string_view> used(labels.begin(), labels.end());
  std::vector<std::string> empty;
  for (const auto& entry : claims.sizes) {
    if (!used.contains(entry.first)) empty.push_back(entry.first);
  }
  if (!empty.empty())
    findings.push_back(
        note("group-rule", source + ": no variable is left in " + listed_in_quotes(empty)));
}

}  // namespace

Choices<GroupRules::Unlisted> unlisted_choices() {
  return {{"drop", GroupRules::Unlisted::kDrop}, {"alone", GroupRules::Unlisted::kAlone}};
}

Choices<GroupRules::Overlap> overlap_choices() {
  using Overlap = GroupRules::Overlap;
  return {{"first", Overlap::kFirst},
          {"smallest", Overlap::kSmallest},
          {"separate", Overlap::kSeparate},
          {"drop", Overlap::kDrop}};
}

void GroupClaims::add(int variable, const std::string& group) {
  if (std::ranges::count(groups[variable], group) > 0) return;
  groups[variable].push_back(group);
  ++sizes[group];
}

std::vector<std::string> apply_rules(const GroupClaims& claims, const GroupRules& rules,
                                     const std::vector<std::string>& variables,
                                     const std::string& source, Wording wording,
                                     Findings& findings) {
  refuse_without_rules(claims, rules, variables, source, wording);
  std::vector<std::string> labels(variables.size());
  std::vector<std::string> settled;
  int unlisted = 0;
  for (int j = 0; j < count(variables); ++j) {
    const std::vector<std::string>& groups = claims.groups[j];
    unlisted += groups.empty() ? 1 : 0;
    if (groups.size() == 1) {
      labels[j] = groups.front();
    } else if (!groups.empty() && rules.overlap) {
      labels[j] = group_by_rule(groups, *rules.overlap, claims.sizes);
      settled.push_back(in_quotes(variables[j]) +
                        (labels[j].empty() ? " is left out" : " goes to " + in_quotes(labels[j])));
    } else if (rules.unlisted == GroupRules::Unlisted::kAlone) {
      labels[j] = variables[j] + (claims.sizes.contains(variables[j]) ? " (alone)" : "");
    }
  }
  remark_on_claims(claims, labels, source, findings);
  if (!settled.empty())
    findings.push_back(
        note("group-rule", source + ": of those in several groups, " + listed(settled)));
  if (unlisted > 0) {
    findings.push_back(note("group-rule", fmt::format("{}: {} {} that it does not list", source,
                                                      rules.unlisted == GroupRules::Unlisted::kAlone
                                                          ? "made a group of each of"
                                                          : "left out",
                                                      counted(unlisted, "variable"))));
  }
  return labels;
}

}  // namespace blockggm
