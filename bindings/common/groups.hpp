#pragma once

#include "bindings/common/table_view.hpp"

namespace blockggm::bindings {

/// Narrows the chosen variables of `table` by the rules for groups and then to the `most_variable`,
/// and gives their groups. Without any, each is its own. `groups` may be
///
///     a label for each variable, in order
///     each variable's group, by the variable's name
///     each group's variables, by name or position; the groups are g1, g2, ... if they have no
///     names the two columns `variable` and `group`
Partition groups_of(const GroupOptions& options, std::optional<int> most_variable, TableView& table,
                    Wording wording, Findings& findings);

}  // namespace blockggm::bindings
