#pragma once

#include <ostream>

#include "io/export/listings.hpp"

// Results for other programs. docs/reference/results.md lists the columns.

namespace blockggm {

void write_csv(std::ostream& out, const Listing& listing);

/// Each variable's group, as a groups file.
void write_groups_csv(std::ostream& out, const StoredFit& fit);

/// The selected graph, with each node's name and group, and each edge's probability and weight.
void write_graphml(std::ostream& out, const StoredFit& fit);

}  // namespace blockggm
