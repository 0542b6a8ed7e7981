#pragma once

#include <vector>

#include "io/report/figures/diagram.hpp"
#include "io/result/read.hpp"

// A fit's two networks. `order` lists the variables group by group.

namespace blockggm::report {

/// The variables, coloured by group. An edge's colour and width show its partial correlation.
Diagram variable_network(const StoredFit& fit, const std::vector<int>& order);

/// The groups, sized by their members, and ringed if their own block is selected. A link's width
/// shows its density under sparse blocks, and otherwise its probability.
Diagram group_network(const StoredFit& fit, const std::vector<int>& order);

}  // namespace blockggm::report
