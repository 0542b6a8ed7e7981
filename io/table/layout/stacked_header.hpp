#pragma once

#include "io/table/records.hpp"

namespace blockggm {

/// Whether no name occurs twice. Empty ones may.
bool are_distinct(const std::vector<std::string>& names);

/// The names that the rows of a header give together, such as "Close AAX". A name in an upper row
/// also stands for the empty cells to its right, as a merged cell does in a spreadsheet's export.
std::vector<std::string> stacked_names(TableSample rows, int width);

}  // namespace blockggm
