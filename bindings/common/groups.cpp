#include "bindings/common/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/analysis/given_forms.hpp"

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

}  // namespace

Partition groups_of(const GroupOptions& options, TableView& table, Findings& findings) {
  require_at_most_one({{"groups", static_cast<bool>(options.groups)},
                       {"group-sizes", !options.sizes.empty()},
                       {"group-size", options.size.has_value()}});
  const std::vector<std::string> variables = table.names();
  if (options.size || !options.sizes.empty())
    return consecutive_groups(options.size, options.sizes, count(variables));
  if (!options.groups) return Partition::from_labels(variables);
  // RULES
  (void)findings;
  std::vector<std::string> labels(variables.size());
  for (const auto& [name, group] : members_of(options.groups, table)) {
    const auto at = std::ranges::find(variables, name);
    if (at != variables.end()) labels[at - variables.begin()] = group;
  }
  return Partition::from_labels(labels);
}

}  // namespace blockggm::bindings
