#pragma once

#include "io/table/records.hpp"

namespace blockggm {

/// The rows of one sheet of an .xlsx file, as they would be in its CSV export but with all their
/// digits. Formulas give their saved values, TRUE and FALSE give 1 and 0, and dates give text.
/// Without TableOptions::sheet it is the first that is visible and not empty. Throws InputError.
std::unique_ptr<RecordSource> open_sheet(const std::string& path, const TableOptions& options);

}  // namespace blockggm
