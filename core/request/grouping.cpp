#include "core/request/grouping.hpp"

#include <numeric>
#include <set>

#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

/// What the members, whose names may be spelt unlike the data's, claim of the variables.
GroupClaims claims_of(const std::vector<Membership>& members, const NameIndex& index,
                      const std::vector<std::string>& variables,
                      std::vector<std::string>& respelt) {
  GroupClaims claims{std::vector<std::vector<std::string>>(variables.size())};
  std::set<std::string> exact;
  for (const Membership& member : members) exact.insert(composed(member.name));
  std::set<std::string_view> told;
  for (const Membership& member : members) {
    const std::vector<int> positions = index.find_all(member.name);
    const bool is_variable = !positions.empty() && positions[0] < count(variables);
    const std::string spelling = is_variable ? composed(variables[positions[0]]) : "";
    const bool is_respelt = is_variable && composed(member.name) != spelling;
    // A name that is merely alike is another variable if the very name is listed too.
    const bool is_absent = positions.empty() || (is_respelt && exact.contains(spelling));
    if ((is_absent || is_respelt) && told.insert(member.name).second) {
      is_absent ? claims.unmeasured.push_back(member.name)
                : respelt.push_back(in_quotes(member.name) + " as " + in_quotes(spelling));
    }
    if (member.group.empty()) continue;
    claims.sizes.try_emplace(member.group);
    for (const int position : positions) {
      if (!is_absent && position < count(variables)) claims.add(position, member.group);
    }
  }
  return claims;
}

void remark_on_alike_groups(const GroupClaims& claims, const std::vector<std::string>& labels,
                            const std::string& source, Findings& findings) {
  std::map<std::string, std::string> by_spelling;
  for (const std::string& group : std::set(labels.begin(), labels.end())) {
    const auto [earlier, is_new] = by_spelling.emplace(loose_name(group), group);
    if (is_new || !claims.sizes.contains(group)) continue;
    findings.push_back(warning(
        "alike-groups", fmt::format("{}: {} and {} are spelt alike, but are read as two groups",
                                    source, in_quotes(earlier->second), in_quotes(group))));
  }
}

std::vector<int> consecutive_sizes(const Request& request, int variables) {
  if (const int size = request.get<int>("group-size"); request.has("group-size")) {
    if (variables % size == 0) return std::vector<int>(variables / size, size);
    throw Refusal("bad-setting", "",
                  fmt::format("`group-size={}` does not divide the {}; give `group-sizes` or "
                              "`groups` for uneven groups",
                              size, counted(variables, "variable")));
  }
  auto sizes = request.get<std::vector<int>>("group-sizes");
  const auto total = std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0});
  if (total == variables) return sizes;
  request["group-sizes"].fail(
      fmt::format("the groups cover {}, but there are {}", counted(total, "variable"), variables));
}

}  // namespace

Grouping::Grouping(const Request& request, DataTable& table, Findings& findings,
                   const std::vector<std::string>& splines)
    : request_(&request), findings_(&findings), rules_(request.filled<GroupRules>()) {
  if (request.has("groups")) listing_ = table.groups(request["groups"], splines);
}

std::vector<std::string> Grouping::labels(const std::vector<std::string>& variables,
                                          const std::vector<std::string>& unused) const {
  std::vector<std::string> labels;
  if (request_->has("group-size") || request_->has("group-sizes")) {
    const Partition groups = Partition::from_sizes(consecutive_sizes(*request_, count(variables)));
    for (int j = 0; j < count(variables); ++j) labels.push_back(groups.group_name_of(j));
  }
  if (!listing_) return labels;
  const std::string& source = listing_->source;
  std::vector<std::string> names = variables;
  names.insert(names.end(), unused.begin(), unused.end());
  const NameIndex index(names);
  std::vector<std::string> respelt;
  const GroupClaims claims =
      claims_of(members_of_sets(listing_->members(index), (*request_)["sets"], *listing_), index,
                variables, respelt);
  if (variables.empty()) return labels;
  labels =
      apply_rules(claims, rules_, variables, source, request_->front_end().wording, *findings_);
  if (std::ranges::all_of(labels, &std::string::empty))
    throw Refusal("bad-groups", source + ": its rules leave no variable");
  if (!respelt.empty())
    findings_->push_back(note("respelt-names", source + ": read " + listed(respelt)));
  remark_on_alike_groups(claims, labels, source, *findings_);
  return labels;
}

Finding describe_groups(const std::optional<Partition>& groups) {
  constexpr int kMostNamed = 10;
  if (!groups) return note("groups", "no groups are given");
  std::vector<std::string> named(std::min(groups->groups(), kMostNamed));
  for (int group = 0; group < count(named); ++group) {
    named[group] = fmt::format("{} ({})", in_quotes(groups->group_names()[group]),
                               groups->members(group).size());
  }
  const int others = groups->groups() - count(named);
  return note("groups",
              fmt::format("{}, {}: {}{}", counted(groups->groups(), "group"),
                          counted(count(groups->blocks()), "possible block"), listed(named),
                          others == 0 ? "" : fmt::format(" and {} more", others)));
}

}  // namespace blockggm
