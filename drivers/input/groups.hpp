#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/graph/partition.hpp"
#include "io/table/groups/groups.hpp"

namespace blockggm {

/// At most one of the first three may be given. With none, each variable is a group of its own.
struct GroupOptions {
  std::string file;               ///< --groups
  std::vector<int> sizes;         ///< --group-sizes
  std::optional<int> size;        ///< --group-size
  std::vector<std::string> sets;  ///< --sets
  GroupRules rules;               ///< --unlisted and --overlap
};

/// A note that lists the groups with their sizes.
std::string describe_groups(const Partition& partition);

/// The groups that the options describe, before the variables are known.
class Grouping {
 public:
  /// Reads their file, if any. `table` holds the options of the main table.
  Grouping(GroupOptions options, const TableOptions& table, Remarks& remarks);

  /// Whether their file may have this name. False if there is no file.
  bool may_list(const std::string& name) const { return file_ && file_->may_list(name); }
  /// False for a variable that is sure to be left out as unlisted.
  bool may_keep(const std::string& variable) const;
  bool has_file() const { return file_.has_value(); }
  /// Throws InputError if --sets names one that the file lacks, as apply() would.
  void check_sets(const std::vector<std::string>& variables) const;

  struct Outcome {
    std::vector<int> kept;  ///< The positions of the variables that no rule leaves out.
    Partition partition;    ///< Of those.
  };
  /// With a note on the groups. `unused` are the table's other variables.
  Outcome apply(const std::vector<std::string>& variables, const std::vector<std::string>& unused,
                Remarks& remarks) const;

 private:
  GroupOptions options_;
  std::optional<GroupFile> file_;
};

}  // namespace blockggm
