#pragma once

#include "io/table/groups/group_file.hpp"

namespace blockggm {

/// How to make a partition of groups that are not one.
struct GroupRules {
  /// For a variable in no group: it is left out, or is a group of its own.
  enum class Unlisted { kDrop, kAlone };
  /// For a variable in several: it goes to the first that is listed, or to the one with the fewest
  /// variables of the data; or those with the same groups form a new one; or it is left out.
  enum class Overlap { kFirst, kSmallest, kSeparate, kDrop };

  std::optional<Unlisted> unlisted;
  std::optional<Overlap> overlap;
};

/// The group of each of `variables`, which may repeat, or "" for one that a rule leaves out. The
/// file may also list the `unused` variables, and any other names are reported as not measured.
/// Throws InputError, naming the variables and the option, where a rule is needed and not given.
std::vector<std::string> assign_groups(const GroupFile& file, const GroupRules& rules,
                                       const std::vector<std::string>& variables,
                                       const std::vector<std::string>& unused, Remarks& remarks);

/// The same for all the groups of the file at `source`, with no rules.
std::vector<std::string> read_groups(const std::string& source, const TableOptions& options,
                                     const std::vector<std::string>& variables,
                                     const std::vector<std::string>& unused, Remarks& remarks);

}  // namespace blockggm
