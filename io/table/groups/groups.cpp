#include "io/table/groups/groups.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/base/matrix.hpp"
#include "io/table/text/unicode.hpp"

namespace blockggm {
namespace {

/// The groups that a file gives each variable, in the order in which it lists them.
struct GroupMatches {
  std::vector<std::vector<std::string>> groups;
  std::map<std::string, int> sizes;  // In variables of the data.
  std::vector<std::string> unmeasured;
  std::vector<std::string> respelt;

  GroupMatches(const std::vector<Membership>& members, const NameIndex& index,
               const std::vector<std::string>& variables)
      : groups(variables.size()) {
    std::set<std::string_view> exact;
    for (const Membership& member : members) exact.insert(member.name);
    std::set<std::string_view> told;
    std::set<std::pair<int, std::string_view>> given;
    for (const Membership& member : members) {
      const std::vector<int> positions = index.find_all(member.name);
      const bool is_respelt = !positions.empty() && positions[0] < count(variables) &&
                              composed(member.name) != variables[positions[0]];
      // A name that is merely alike is another variable if the file has the very name too.
      const bool is_absent =
          positions.empty() || (is_respelt && exact.contains(variables[positions[0]]));
      if ((is_absent || is_respelt) && told.insert(member.name).second) {
        is_absent ? unmeasured.push_back(member.name)
                  : respelt.push_back(in_quotes(member.name) + " as " +
                                      in_quotes(variables[positions[0]]));
      }
      if (member.group.empty()) continue;
      int& size = sizes[member.group];
      for (const int position : positions) {
        if (is_absent || position >= count(variables) ||
            !given.emplace(position, member.group).second)
          continue;
        groups[position].push_back(member.group);
        ++size;
      }
    }
  }
};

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

void refuse_without_rules(const GroupMatches& matches, const GroupRules& rules,
                          const std::vector<std::string>& variables, const std::string& file) {
  std::vector<std::string> unlisted;
  std::vector<std::string> shared;
  for (int j = 0; j < count(variables); ++j) {
    const std::vector<std::string>& groups = matches.groups[j];
    if (groups.empty()) unlisted.push_back(variables[j]);
    if (groups.size() > 1)
      shared.push_back(
          fmt::format("{} (in {})", in_quotes(variables[j]), listed_in_quotes(groups)));
  }
  if (unlisted.size() == variables.size()) {
    throw InputError(
        fmt::format("{} gives a group to none of the variables{}; unknown names: {}", file,
                    variables.empty() ? "" : ", which are " + listed_in_quotes(variables),
                    matches.unmeasured.empty() ? "none" : listed_in_quotes(matches.unmeasured)));
  }
  std::string text;
  if (!unlisted.empty() && !rules.unlisted) {
    text += fmt::format(
        "\n  missing a group: {}. --unlisted drop leaves such variables out, and "
        "--unlisted alone makes each a group of its own",
        listed_in_quotes(unlisted));
    if (!matches.unmeasured.empty())
      text += "\n  unknown names: " + listed_in_quotes(matches.unmeasured);
  }
  if (!shared.empty() && !rules.overlap) {
    text += fmt::format(
        "\n  in more than one group: {}. Groups may not overlap: --overlap first puts each in the "
        "first "
        "group that lists it, smallest in the smallest, separate in a new group of those shared, "
        "and "
        "drop leaves it out",
        listed(shared));
  }
  if (!text.empty()) throw InputError(file + ": the groups do not match the variables" + text);
}

void remark_on_matches(const GroupMatches& matches, const std::vector<std::string>& labels,
                       const std::string& file, Remarks& remarks) {
  if (!matches.respelt.empty()) remarks.notes.push_back(file + ": read " + listed(matches.respelt));
  if (!matches.unmeasured.empty()) {
    remarks.warnings.push_back(fmt::format("{}: passed over {} not measured in the data: {}", file,
                                           counted(count(matches.unmeasured), "name"),
                                           listed_in_quotes(matches.unmeasured)));
  }
  const std::set<std::string_view> used(labels.begin(), labels.end());
  std::map<std::string, std::string_view> by_spelling;
  for (const std::string_view group : used) {
    const auto [earlier, is_new] = by_spelling.emplace(loose_name(group), group);
    if (is_new || !matches.sizes.contains(std::string(group))) continue;
    remarks.warnings.push_back(
        fmt::format("{}: {} and {} are spelt alike, but are read as two groups", file,
                    in_quotes(earlier->second), in_quotes(group)));
  }
  std::vector<std::string> empty;
  for (const auto& entry : matches.sizes) {
    if (!used.contains(entry.first)) empty.push_back(entry.first);
  }
  if (!empty.empty())
    remarks.notes.push_back(file + ": no variable is left in " + listed_in_quotes(empty));
}

}  // namespace

std::vector<std::string> assign_groups(const GroupFile& file, const GroupRules& rules,
                                       const std::vector<std::string>& variables,
                                       const std::vector<std::string>& unused, Remarks& remarks) {
  std::vector<std::string> names = variables;
  names.insert(names.end(), unused.begin(), unused.end());
  const NameIndex index(names);
  const GroupMatches matches(file.memberships(index, remarks), index, variables);
  refuse_without_rules(matches, rules, variables, file.name());

  std::vector<std::string> labels(variables.size());
  std::vector<std::string> settled;
  int unlisted = 0;
  for (int j = 0; j < count(variables); ++j) {
    const std::vector<std::string>& groups = matches.groups[j];
    unlisted += groups.empty() ? 1 : 0;
    if (groups.size() == 1) {
      labels[j] = groups.front();
    } else if (!groups.empty() && rules.overlap) {
      labels[j] = group_by_rule(groups, *rules.overlap, matches.sizes);
      settled.push_back(in_quotes(variables[j]) +
                        (labels[j].empty() ? " is left out" : " goes to " + in_quotes(labels[j])));
    } else if (rules.unlisted == GroupRules::Unlisted::kAlone) {
      labels[j] = variables[j] + (matches.sizes.contains(variables[j]) ? " (alone)" : "");
    }
  }
  remark_on_matches(matches, labels, file.name(), remarks);
  if (!settled.empty())
    remarks.notes.push_back(file.name() + ": of those in several groups, " + listed(settled));
  if (unlisted > 0) {
    remarks.notes.push_back(fmt::format(
        "{}: {} {} that it does not list", file.name(),
        rules.unlisted == GroupRules::Unlisted::kAlone ? "made a group of each of" : "left out",
        counted(unlisted, "variable")));
  }
  return labels;
}

std::vector<std::string> read_groups(const std::string& source, const TableOptions& options,
                                     const std::vector<std::string>& variables,
                                     const std::vector<std::string>& unused, Remarks& remarks) {
  return assign_groups(GroupFile(source, options, {}, remarks), {}, variables, unused, remarks);
}

}  // namespace blockggm
