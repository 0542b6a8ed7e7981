#include "core/request/listed_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/matrix.hpp"
#include "core/base/words.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

using Members = std::vector<Membership>;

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
    if (!is_unlabelled(*items[j].value)) members.push_back({variables[j], items[j].label()});
  }
  return members;
}

/// Whether single values stand for the groups of the variables that name them, or the other way.
/// The very name of a variable counts for more than one that is like it.
bool is_by_variable(const Value& groups, const Heading& heading) {
  const NameIndex known(heading.names);
  const auto weight = [&](const std::string& name) {
    const auto found = known.find(name);
    return !found ? 0 : heading.names[*found] == name ? 2 : 1;
  };
  int balance = 0;
  for (const std::string& name : groups.names) balance += weight(name);
  for (const Value& item : groups.items) balance -= item.is_text() ? weight(item.texts.front()) : 0;
  return balance >= 0;
}

Members members_by_group(const Argument& groups, const Heading& heading) {
  Members members;
  const std::vector<Argument> sets = groups.items();
  const std::vector<std::string>& names = groups.value->names;
  for (int k = 0; k < count(sets); ++k) {
    const bool has_name = !names.empty() && !names[k].empty();
    const Value name = Value::text(has_name ? names[k] : fmt::format("g{}", k + 1));
    const std::string group = Argument{groups.name, &name}.label();
    const std::vector<Argument> items = sets[k].items();
    if (std::ranges::all_of(items, [](const Argument& item) { return item.value->is_number(); })) {
      for (const int j : heading.find(sets[k])) members.push_back({heading.names[j], group});
      continue;
    }
    for (const Argument& item : items) members.push_back({item.label(), group});
  }
  return members;
}

Members members_in(const Argument& groups, const Heading& heading) {
  const Value& value = *groups.value;
  if (value.is_text()) groups.fail("files are not read here, so give the groups themselves");
  if (!value.is_list()) groups.expect("a label for each variable, or each group's variables");
  if (const Argument variables = groups.item("variable");
      variables && groups.item("group") && variables.value->is_list())
    return paired(variables.labels(), groups.item("group"));
  if (std::ranges::any_of(value.items, &Value::is_list)) return members_by_group(groups, heading);
  if (value.names.empty()) {
    const bool is_of_chosen = value.items.size() == heading.chosen.size();
    return paired(is_of_chosen ? heading.chosen_names() : heading.names, groups);
  }
  return is_by_variable(value, heading) ? paired(value.names, groups)
                                        : members_by_group(groups, heading);
}

}  // namespace

std::vector<int> Heading::find(const Argument& list) const {
  const NameIndex index(names);
  const std::vector<Argument> items = list.items();
  const bool are_names = std::ranges::all_of(
      items, [&](const Argument& item) { return index.find(item.label()).has_value(); });
  std::vector<int> found;
  for (const Argument& item : items) {
    if (item.value->is_number() && !are_names) {
      const int position = item.as<int>();
      if (position < first_position || position - first_position >= count(names)) {
        list.fail(fmt::format("there is no variable {}, for they count from {} to {}", position,
                              first_position, count(names) - 1 + first_position));
      }
      found.push_back(position - first_position);
      continue;
    }
    std::vector<int> named = index.find_fitting(item.label());
    if (named.empty()) {
      list.fail(fmt::format("the table has no variable {}; it has {}", in_quotes(item.label()),
                            listed_in_quotes(names)));
    }
    if (!index.find(item.label()))
      std::erase_if(named, [&](int j) { return std::ranges::count(found, j) > 0; });
    found.insert(found.end(), named.begin(), named.end());
  }
  return found;
}

std::vector<std::string> Heading::chosen_names() const {
  return picked(names, chosen);
}

GroupListing groups_in(const Argument& given, const Argument& sets, const Heading& heading) {
  GroupListing listing{given.name, {}, {}};
  Members members = members_in(given, heading);
  std::set<std::string> words;
  for (const Membership& member : members_of_sets(members, sets, listing))
    words.insert(loose_name(member.name));
  listing.may_list = [words = std::move(words)](const std::string& name) {
    return words.contains(loose_name(name));
  };
  listing.members = [members = std::move(members)](const NameIndex& /*known*/) { return members; };
  return listing;
}

Members members_of_sets(Members all, const Argument& sets, const GroupListing& listing) {
  if (!sets) return all;
  const std::vector<std::string> wanted = sets.labels();
  const NameIndex index(wanted);
  std::set<std::string> others(listing.other_sets.begin(), listing.other_sets.end());
  std::set<std::string> exact;
  for (const Membership& member : all) exact.insert(member.group);
  std::vector<Members> chosen_sets(wanted.size());
  for (Membership& member : all) {
    const auto number = index.find(member.group);
    if (number && (wanted[*number] == member.group || !exact.contains(wanted[*number]))) {
      chosen_sets[*number].push_back(std::move(member));
    } else {
      others.insert(member.group);
    }
  }
  all.clear();
  for (int k = 0; k < count(wanted); ++k) {
    all.insert(all.end(), chosen_sets[k].begin(), chosen_sets[k].end());
    if (!chosen_sets[k].empty() || index.find(wanted[k]) != k) continue;
    std::vector<std::string> names(others.begin(), others.end());
    std::stable_partition(names.begin(), names.end(),
                          [part = loose_name(wanted[k])](const std::string& name) {
                            return loose_name(name).find(part) != name.npos;
                          });
    sets.fail(fmt::format("{} has no set {}; its other sets are {}", listing.source,
                          in_quotes(wanted[k]), names.empty() ? "none" : listed_in_quotes(names)));
  }
  return all;
}

}  // namespace blockggm
