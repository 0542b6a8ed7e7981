#pragma once

#include <string>
#include <vector>

#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

namespace blockggm {

/// The group of each of `variables`, from a `variable,group` table in any order. The table may also
/// list the `unused` columns. Throws InputError listing the unknown, missing and repeated names.
std::vector<std::string> read_groups(const std::string& source, const TableOptions& options,
                                     const std::vector<std::string>& variables,
                                     const std::vector<std::string>& unused, Remarks& remarks);

}  // namespace blockggm
