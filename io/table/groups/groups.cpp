#include "io/table/groups/groups.hpp"

#include <fmt/format.h>

#include "core/base/matrix.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

/// The claims of a file, whose names may be spelt unlike the data's.
struct GroupMatches : GroupClaims {
  std::vector<std::string> respelt;

  GroupMatches(const std::vector<Membership>& members, const NameIndex& index,
               const std::vector<std::string>& variables)
      : GroupClaims{std::vector<std::vector<std::string>>(variables.size())} {
    std::set<std::string_view> exact;
    for (const Membership& member : members) exact.insert(member.name);
    std::set<std::string_view> told;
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
      sizes.try_emplace(member.group);
      for (const int position : positions) {
        if (!is_absent && position < count(variables)) add(position, member.group);
      }
    }
  }
};

void remark_on_spelling(const GroupMatches& matches, const std::vector<std::string>& labels,
                        const std::string& file, Remarks& remarks) {
  if (!matches.respelt.empty()) remarks.notes.push_back(file + ": read " + listed(matches.respelt));
  const std::set<std::string_view> used(labels.begin(), labels.end());
  std::map<std::string, std::string_view> by_spelling;
  for (const std::string_view group : used) {
    const auto [earlier, is_new] = by_spelling.emplace(loose_name(group), group);
    if (is_new || !matches.sizes.contains(std::string(group))) continue;
    remarks.warnings.push_back(
        fmt::format("{}: {} and {} are spelt alike, but are read as two groups", file,
                    in_quotes(earlier->second), in_quotes(group)));
  }
}

}  // namespace

std::vector<std::string> assign_groups(const GroupFile& file, const GroupRules& rules,
                                       const std::vector<std::string>& variables,
                                       const std::vector<std::string>& unused, Remarks& remarks) {
  std::vector<std::string> names = variables;
  names.insert(names.end(), unused.begin(), unused.end());
  const NameIndex index(names);
  const GroupMatches matches(file.memberships(index, remarks), index, variables);
  Findings findings;
  std::vector<std::string> labels =
      apply_rules(matches, rules, variables, file.name(), as_flag, findings);
  remark_on_spelling(matches, labels, file.name(), remarks);
  for (const Finding& finding : findings)
    (finding.level == Finding::Level::kNote ? remarks.notes : remarks.warnings)
        .push_back(finding.text);
  return labels;
}

std::vector<std::string> read_groups(const std::string& source, const TableOptions& options,
                                     const std::vector<std::string>& variables,
                                     const std::vector<std::string>& unused, Remarks& remarks) {
  return assign_groups(GroupFile(source, options, {}, remarks), {}, variables, unused, remarks);
}

}  // namespace blockggm
