#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/graph/partition.hpp"
#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

namespace blockggm {

/// At most one of these may be given. With none, each variable is a group of its own.
struct GroupOptions {
  std::string file;         ///< --groups
  std::vector<int> sizes;   ///< --group-sizes
  std::optional<int> size;  ///< --group-size
};

/// A note that lists the groups with their sizes.
std::string describe_groups(const Partition& partition);

/// The partition of `variables` that the options describe, with a note on it. `table` holds the
/// options of the main table, and `unused` the names of its columns that were left out.
Partition make_partition(const GroupOptions& options, const std::vector<std::string>& variables,
                         const TableOptions& table, Remarks& remarks,
                         const std::vector<std::string>& unused = {});

}  // namespace blockggm
