#pragma once

#include "core/analysis/result.hpp"
#include "core/gwishart/gwishart.hpp"
#include "core/request/data_table.hpp"
#include "core/request/request.hpp"

// The one way from a request and a table to what prepare() and analyse() take. Everything throws
// Refusal, and `findings` then holds what was understood until then. The request is told what its
// matrices came to. All three arguments must outlive the result.

namespace blockggm {

struct PosedProblem {
  Spec spec;
  Data data;  ///< Rows are still unread, so a fault in the groups or priors shows before a long
              ///< read.
};

/// For observations, or a matrix that sums them up.
PosedProblem pose(Request& request, DataTable& table, Findings& findings);

/// The variables are the splines, which have these names or else those of their bands.
PosedProblem pose_curves(Request& request, DataTable& table, Findings& findings,
                         std::vector<std::string> splines = {});

/// The distribution on the graph of `table`, which is an adjacency matrix, and its variables.
std::pair<GWishart, std::vector<std::string>> pose_gwishart(Request& request, DataTable& table,
                                                            Findings& findings);

/// The θ of every block, as a number or with a Beta prior.
GraphPrior common_theta(const Request& request);

/// The prior on a sparse block's share of edges, unless it is learnt.
std::optional<BlockDensity> block_density(const Request& request);

/// All but the data of a problem with these variables and groups.
Spec spec_over(Request& request, DataTable& table, std::vector<std::string> variables,
               std::optional<Partition> groups, Findings& findings);

}  // namespace blockggm
