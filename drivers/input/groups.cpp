#include "drivers/input/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "drivers/input/exclusive.hpp"
#include "io/table/groups.hpp"

namespace blockggm {
namespace {

std::vector<int> consecutive_sizes(const GroupOptions& options, int variables) {
  if (options.size) {
    const int size = *options.size;
    if (size < 1 || variables % size != 0) {
      throw InputError(
          fmt::format("--group-size {} does not divide the {}; give --group-sizes or --groups for "
                      "uneven groups",
                      size, counted(variables, "variable")));
    }
    return std::vector<int>(variables / size, size);
  }
  const auto total = std::accumulate(options.sizes.begin(), options.sizes.end(), std::int64_t{0});
  if (total != variables) {
    throw InputError(fmt::format("--group-sizes: the groups cover {}, but there are {}",
                                 counted(total, "variable"), variables));
  }
  return options.sizes;
}

}  // namespace

std::string describe_groups(const Partition& partition) {
  constexpr int kMostNamed = 10;
  const int named = std::min(partition.groups(), kMostNamed);
  std::vector<std::string> groups;
  groups.reserve(named);
  for (int group = 0; group < named; ++group) {
    groups.push_back(fmt::format("{} ({})", in_quotes(partition.group_names()[group]),
                                 partition.members(group).size()));
  }
  const int others = partition.groups() - named;
  return fmt::format("{}, {}: {}{}", counted(partition.groups(), "group"),
                     counted(count(partition.blocks()), "possible block"), listed(groups),
                     others == 0 ? "" : fmt::format(" and {} more", others));
}

Partition make_partition(const GroupOptions& options, const std::vector<std::string>& variables,
                         const TableOptions& table, Remarks& remarks,
                         const std::vector<std::string>& unused) {
  require_at_most_one({{"--groups", !options.file.empty()},
                       {"--group-sizes", !options.sizes.empty()},
                       {"--group-size", options.size.has_value()}});
  if (options.file.empty() && options.sizes.empty() && !options.size) {
    remarks.notes.emplace_back("no groups are given, so each variable is a group of its own");
    return Partition::from_labels(variables);
  }
  Partition partition = options.file.empty()
                            ? Partition::from_sizes(consecutive_sizes(options, count(variables)))
                            : Partition::from_labels(read_groups(options.file, table.companion(),
                                                                 variables, unused, remarks));
  remarks.notes.push_back(describe_groups(partition));
  return partition;
}

}  // namespace blockggm
