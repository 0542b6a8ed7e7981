#pragma once

#include "core/base/finding.hpp"
#include "core/table/names.hpp"
#include "io/table/options.hpp"

namespace blockggm {

/// The positions among `names` of those that a `setting` asks for, by name or pattern. Throws
/// Refusal if any is not there.
std::vector<int> find_columns(const std::vector<std::string>& wanted,
                              std::vector<std::string> names, std::string_view setting,
                              const std::string& file);

/// The positions among `names` of the columns to read: those of TableOptions::select or else the
/// `usual` ones, less those of TableOptions::drop. Throws Refusal for unknown names, for repeated
/// ones unless they `may_repeat`, and if none is left.
std::vector<int> choose_columns(const std::vector<std::string>& names,
                                const std::vector<int>& usual, const TableOptions& options,
                                const std::string& file, bool may_repeat = false);

/// Which of a `file`'s sheets or members is `wanted`, by its name or its number from 1.
int choose_part(const std::vector<std::string>& names, const std::string& wanted,
                const std::string& noun, const std::string& file);

/// The warning that a file has other such parts than the `chosen` one.
Finding other_parts(const std::vector<std::string>& names, int chosen, const std::string& noun,
                    const std::string& file);

}  // namespace blockggm
