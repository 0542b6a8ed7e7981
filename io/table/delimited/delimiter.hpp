#pragma once

#include <span>
#include <string>
#include <string_view>

#include "io/table/records.hpp"

namespace blockggm {

/// The delimiter that splits `lines` best: into several fields, as many as possible of them
/// numbers, and the same number in each line if any does that. Ties go to the one in `options`,
/// then to tab, semicolon, comma, bar and space in that order.
char detect_delimiter(std::span<const std::string_view> lines, const TableOptions& options,
                      CellContent content);

/// "comma-separated" and the like.
std::string delimiter_format(char delimiter);

}  // namespace blockggm
