#pragma once

#include <optional>
#include <set>
#include <vector>

#include "io/table/packages/file_view.hpp"

// What ReadStat overlooks in the files of SAS.

namespace blockggm {

/// The observations of a data set that are marked as deleted, counted from 0 among all that are
/// stored. It makes ReadStat read those of a compressed file too, as it does the others. Nothing
/// if the marks do not agree with the number that the file declares.
std::optional<std::set<std::int64_t>> deleted_observations(FileView& file);

/// One data set of a transport file, by its offsets there.
struct TransportMember {
  /// Whether it ends with a whole row of `row_bytes`, and the blanks that fill its last record.
  bool is_whole(FileView& file, std::int64_t row_bytes) const;
  /// Makes it the only member of `file`.
  void single_out(FileView& file) const;

  std::string name;
  std::int64_t begin = 0;
  std::int64_t first_row = 0;
  std::int64_t end = 0;
};

std::vector<TransportMember> transport_members(FileView& file);

}  // namespace blockggm
