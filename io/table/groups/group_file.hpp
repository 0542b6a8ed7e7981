#pragma once

#include <set>

#include "core/request/listed_groups.hpp"
#include "io/table/names.hpp"
#include "io/table/records.hpp"

namespace blockggm {

/// A file of groups: a table of variables and their groups, or gene sets in GMT, one a line. It is
/// read before the data, so that it can say which of their variables to keep. Throws Refusal.
class GroupFile {
 public:
  /// Given `sets`, gene sets of other names are passed over.
  GroupFile(const std::string& source, const TableOptions& options, std::vector<std::string> sets,
            Findings& findings);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& other_sets() const { return other_sets_; }
  /// True for every name that it lists, and maybe for others.
  bool may_list(const std::string& variable) const;
  /// The `known` names tell which column of a table has the variables.
  std::vector<Membership> memberships(const NameIndex& known, Findings& findings) const;

 private:
  void read(RecordSource& source);
  std::optional<int> set_number(const std::string& group) const;

  std::string name_;
  std::vector<std::string> sets_;
  NameIndex set_index_;
  bool is_gmt_;
  std::vector<TableRecord> records_;
  std::vector<std::string> other_sets_;  // Of a GMT file: those that were not chosen.
  std::set<std::string> words_;
};

/// Those of a `variable,group` table with its columns in any order, from the `file` of these
/// records.
std::vector<Membership> memberships_in_columns(const std::vector<TableRecord>& records,
                                               const NameIndex& known, const std::string& file,
                                               Findings& findings);

}  // namespace blockggm
