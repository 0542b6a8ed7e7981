#pragma once

#include "core/table/names.hpp"
#include "io/table/options.hpp"

namespace blockggm {

/// The positions among `names` of those that a `setting` asks for. Throws Refusal if any is not
/// there.
std::vector<int> find_columns(const std::vector<std::string>& wanted,
                              std::vector<std::string> names, std::string_view setting,
                              const std::string& file);

/// The positions among `names` of the columns to read: those of TableOptions::select or else the
/// `usual` ones, less those of TableOptions::drop. Throws Refusal for unknown names, for repeated
/// ones unless they `may_repeat`, and if none is left.
std::vector<int> choose_columns(const std::vector<std::string>& names, std::vector<int> usual,
                                const TableOptions& options, const std::string& file,
                                bool may_repeat = false);

}  // namespace blockggm
