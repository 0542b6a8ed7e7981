#pragma once

#include <functional>

#include "core/request/argument.hpp"
#include "core/table/names.hpp"

namespace blockggm {

/// That the user puts the variable `name` in `group`, which is empty if they give it none.
struct Membership {
  std::string name;
  std::string group;
};

/// Groups as the user lists them, before they are matched with the variables.
struct GroupListing {
  std::string source;  ///< What messages call it.
  /// True for every name that the chosen `sets` list, and maybe for others.
  std::function<bool(const std::string&)> may_list;
  /// The `known` names tell which column of a file has the variables.
  std::function<std::vector<Membership>(const NameIndex& known)> members;
  std::vector<std::string> other_sets{};  ///< Any that were passed over, as not among `sets`.
};

/// The variables of a table in memory.
struct Heading {
  std::vector<std::string> names;
  std::vector<int> chosen;
  int first_position = 1;

  /// The positions of those that `list` gives, by name or pattern, or else by number.
  std::vector<int> find(const Argument& list) const;
  std::vector<std::string> chosen_names() const;
};

/// From a value, which may be
///
///     a label for each variable, in order
///     each variable's group, by the variable's name
///     each group's variables, by name or position; groups without names are g1, g2, ...
///     the two columns `variable` and `group`
GroupListing groups_in(const Argument& given, const Argument& sets, const Heading& heading);

/// Those of the groups that `sets` names, in that order, or all if it is not given.
std::vector<Membership> members_of_sets(std::vector<Membership> all, const Argument& sets,
                                        const GroupListing& listing);

}  // namespace blockggm
