#pragma once

#include "core/request/data_table.hpp"
#include "core/request/request.hpp"

namespace blockggm {

/// The table that a long one stands for, by the request's `long`. Its observations come in the
/// order of their labels if those are numbers or dates, and otherwise as they first appear, as do
/// its variables. A pair that has no row is a missing cell. The arguments must outlive it.
std::shared_ptr<DataTable> widened(DataTable& table, const Request& request, Findings& findings);

}  // namespace blockggm
