#pragma once

#include "core/analysis/group_rules.hpp"
#include "io/table/groups/group_file.hpp"

namespace blockggm {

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
