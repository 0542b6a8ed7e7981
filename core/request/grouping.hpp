#pragma once

#include "core/graph/partition.hpp"
#include "core/request/data_table.hpp"
#include "core/request/group_rules.hpp"
#include "core/request/request.hpp"

namespace blockggm {

/// The groups that a request describes. They are read before the table, so that they can say which
/// of its variables to keep. Everything throws Refusal.
class Grouping {
 public:
  /// They are groups of the table's variables, or of the `splines` if there are any. `request` and
  /// `findings` must outlive this.
  Grouping(const Request& request, DataTable& table, Findings& findings,
           const std::vector<std::string>& splines = {});

  /// Whether they are given by name, and may have this one.
  bool may_list(const std::string& name) const { return listing_ && listing_->may_list(name); }
  /// False for a variable that is sure to be left out as unlisted.
  bool may_keep(const std::string& variable) const {
    return rules_.unlisted != GroupRules::Unlisted::kDrop || may_list(variable);
  }

  /// The group of each of `variables`, which may repeat, or "" for one that a rule leaves out. The
  /// groups may also list the `unused` ones. Empty if no groups are given.
  std::vector<std::string> labels(const std::vector<std::string>& variables,
                                  const std::vector<std::string>& unused) const;

 private:
  const Request* request_;
  Findings* findings_;
  GroupRules rules_;
  std::optional<GroupListing> listing_;
};

/// The note that lists the groups with their sizes, or says that there are none.
Finding describe_groups(const std::optional<Partition>& groups);

}  // namespace blockggm
