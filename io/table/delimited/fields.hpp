#pragma once

#include <string_view>

#include "io/table/records.hpp"

namespace blockggm {

/// The delimiter of a table with one column.
inline constexpr char kNoDelimiter = '\0';

/// Overwrites the fields of `record` with those of `line`, and stops after kMaxColumns + 1. Within
/// quotes, "" and \" stand for a quote. A field with text after its closing quote keeps its quotes.
void split_fields(std::string_view line, char delimiter, TableRecord& record);

/// Whether a quoted field is open at the end of `line`, given whether one was at its start. This is
/// asked before the delimiter is known, but in a line with several tabs only they open a field.
bool ends_within_quotes(std::string_view line, bool starts_within);

}  // namespace blockggm
