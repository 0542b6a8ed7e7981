#include "bindings/common/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/analysis/given_forms.hpp"
#include "core/analysis/most_variable.hpp"
#include "core/table/limits.hpp"

namespace blockggm::bindings {
namespace {

/// Pairs of a variable's name and its group.
using Members = std::vector<std::pair<std::string, std::string>>;

bool is_unlabelled(const Value& label) {
  return !label || (label.is_number() && std::isnan(label.numbers.front()));
}

Members paired(const std::vector<std::string>& variables, const Argument& labels) {
  Members members;
  const std::vector<Argument> items = labels.items();
  if (items.size() != variables.size()) {
    labels.fail(fmt::format("there are {}, but {}", counted(count(variables), "variable"),
                            counted(count(items), "label")));
  }
  for (int j = 0; j < count(items); ++j) {
    if (!is_unlabelled(*items[j].value)) members.emplace_back(variables[j], items[j].label());
  }
  return members;
}

/// Whether single values stand for the groups of the variables that name them, or the other way.
bool is_by_variable(const Argument& groups, const TableView& table) {
  const std::set<std::string> known(table.all_names().begin(), table.all_names().end());
  int balance = 0;
  for (const std::string& name : groups.value->names) balance += known.contains(name) ? 1 : 0;
  for (const Value& item : groups.value->items)
    balance -= item.is_text() && known.contains(item.texts.front()) ? 1 : 0;
  return balance >= 0;
}

Members members_by_group(const Argument& groups, const TableView& table) {
  Members members;
  const std::vector<Argument> sets = groups.items();
  const std::vector<std::string>& names = groups.value->names;
  for (int k = 0; k < count(sets); ++k) {
    const bool has_name = !names.empty() && !names[k].empty();
    const Value name = Value::text(has_name ? names[k] : fmt::format("g{}", k + 1));
    const std::string group = Argument{groups.name, &name}.label();
    const std::vector<Argument> items = sets[k].items();
    if (std::ranges::all_of(items, [](const Argument& item) { return item.value->is_number(); })) {
      for (const int j : table.find(sets[k])) members.emplace_back(table.all_names()[j], group);
      continue;
    }
    for (const Argument& item : items) members.emplace_back(item.label(), group);
  }
  return members;
}

Members members_of(const Argument& groups, const TableView& table) {
  const Value& value = *groups.value;
  if (value.is_text()) groups.fail("files are not read here, so give the groups themselves");
  if (!value.is_list()) groups.expect("a label for each variable, or each group's variables");
  const Value* variables = value.find("variable");
  const Value* labels = value.find("group");
  if (variables != nullptr && labels != nullptr && variables->is_list()) {
    std::vector<std::string> names;
    for (const Argument& name : Argument{groups.name, variables}.items())
      names.push_back(name.label());
    return paired(names, {groups.name, labels});
  }
  if (std::ranges::any_of(value.items, &Value::is_list)) return members_by_group(groups, table);
  if (value.names.empty())
    return paired(value.items.size() == table.chosen().size() ? table.names() : table.all_names(),
                  groups);
  return is_by_variable(groups, table) ? paired(value.names, groups)
                                       : members_by_group(groups, table);
}

/// Those of the groups that `sets` names, in that order.
Members members_of_sets(const Members& all, const Argument& sets) {
  Members members;
  for (const Argument& set : sets.items()) {
    const std::size_t earlier = members.size();
    const std::string name = set.label();
    std::ranges::copy_if(all, std::back_inserter(members),
                         [&](const auto& member) { return member.second == name; });
    if (members.size() == earlier) sets.fail("there is no group " + in_quotes(name));
  }
  return members;
}

template <class Predicate>
void keep_where(TableView& table, Predicate is_kept) {
  std::vector<int> places;
  for (int place = 0; place < count(table.chosen()); ++place) {
    if (is_kept(place)) places.push_back(place);
  }
  if (!places.empty()) table.keep(places);
}

void keep_most_variable(TableView& table, int wanted, Findings& findings) {
  check_count("most-variable", wanted, 2, kMaxVariables);
  std::vector<RunningSpread> spreads(table.chosen().size());
  const RowSource rows = table.source();
  for (std::span<const double> row = rows(); !row.empty(); row = rows()) {
    for (int j = 0; j < count(row); ++j) spreads[j].add(row[j]);
  }
  table.keep(most_variable(spreads, table.rows(), wanted));
  findings.push_back(
      note("most-variable", fmt::format("kept the {} of the largest variance",
                                        counted(count(table.chosen()), "variable"))));
}

GroupClaims claims_of(const Members& members, const TableView& table) {
  std::map<std::string, int> places;  // −1 for a variable that is not chosen.
  for (const std::string& name : table.all_names()) places[name] = -1;
  const std::vector<std::string> variables = table.names();
  for (int j = 0; j < count(variables); ++j) places[variables[j]] = j;
  GroupClaims claims{std::vector<std::vector<std::string>>(variables.size())};
  for (const auto& [name, group] : members) {
    const auto [place, is_unknown] = places.try_emplace(name, -1);
    if (is_unknown) claims.unmeasured.push_back(name);
    claims.sizes.try_emplace(group);
    if (place->second >= 0) claims.add(place->second, group);
  }
  return claims;
}

}  // namespace

Partition groups_of(const GroupOptions& options, std::optional<int> most_variable, TableView& table,
                    Wording wording, Findings& findings) {
  require_at_most_one({{"groups", static_cast<bool>(options.groups)},
                       {"group-sizes", !options.sizes.empty()},
                       {"group-size", options.size.has_value()}});
  if (!options.groups && (options.sets || options.rules.unlisted || options.rules.overlap))
    throw Refusal("bad-setting", "", "`sets`, `unlisted` and `overlap` go with `groups`");
  Members members = options.groups ? members_of(options.groups, table) : Members();
  if (options.sets) members = members_of_sets(members, options.sets);
  if (options.rules.unlisted == GroupRules::Unlisted::kDrop) {
    std::set<std::string> listed;
    for (const auto& member : members) listed.insert(member.first);
    keep_where(table, [&](int place) {
      return listed.contains(table.all_names()[table.chosen()[place]]);
    });
  }
  if (most_variable) keep_most_variable(table, *most_variable, findings);
  check_variable_count(count(table.chosen()));
  if (options.size || !options.sizes.empty())
    return consecutive_groups(options.size, options.sizes, count(table.chosen()));
  if (!options.groups) return Partition::from_labels(table.names());

  std::vector<std::string> labels = apply_rules(claims_of(members, table), options.rules,
                                                table.names(), "`groups`", wording, findings);
  keep_where(table, [&](int place) { return !labels[place].empty(); });
  std::erase(labels, "");
  if (labels.empty()) options.groups.fail("its rules leave no variable");
  return Partition::from_labels(labels);
}

}  // namespace blockggm::bindings
