#pragma once

#include <ostream>

#include "io/export/listings.hpp"

// Results for other programs. docs/results.md lists the columns.

namespace blockggm {

void write_csv(std::ostream& out, const Listing& listing);

/// A row for every pair of variables, most probable first.
void write_edges_csv(std::ostream& out, const StoredFit& fit);

/// A row for every block, most probable first.
void write_blocks_csv(std::ostream& out, const StoredFit& fit);

/// A row for every variable. `fit` must have its centralities.
void write_nodes_csv(std::ostream& out, const StoredFit& fit);

/// A row for every effect of a covariate on a variable.
void write_effects_csv(std::ostream& out, const StoredFit& fit);

/// Each variable's group, as a groups file.
void write_groups_csv(std::ostream& out, const StoredFit& fit);

/// The selected graph, with each node's name and group, and each edge's probability and partial
/// correlation.
void write_graphml(std::ostream& out, const StoredFit& fit);

/// A row for every fit that the study has.
void write_scores_csv(std::ostream& out, const StoredStudy& study);

}  // namespace blockggm
