#pragma once

#include "core/request/grouping.hpp"
#include "drivers/input/file_table.hpp"

namespace blockggm::test {

/// The group that the file at `source` gives each of `variables`.
inline std::vector<std::string> read_groups(const std::string& source,
                                            const std::vector<std::string>& variables,
                                            const std::vector<std::string>& unused,
                                            Findings& findings) {
  const Request request = Request(use::kFit).write("groups", source);
  FileTable table("data", request, findings);
  return Grouping(request, table, findings).labels(variables, unused);
}

}  // namespace blockggm::test
