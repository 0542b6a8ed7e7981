#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/model/problem.hpp"
#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

// In each function `table` holds the options of the main table, and errors are InputError.

namespace blockggm {

/// At most one of the three θ options may be given. With none, θ ~ Beta(1, 1).
struct PriorOptions {
  std::optional<double> theta;       ///< --theta
  std::string theta_file;            ///< --theta-file: a symmetric matrix over the groups.
  std::vector<double> theta_beta;    ///< --theta-beta: the two shapes of a Beta prior.
  bool sparse = false;               ///< --block-prior
  std::vector<double> density_beta;  ///< --density-beta: α and β of sparse blocks.
  double shape = 3;                  ///< --shape
  std::string inverse_scale = "1";   ///< --inverse-scale: a multiple of the identity, or a file.
};

GraphPrior make_graph_prior(const PriorOptions& options, const Partition& partition,
                            const TableOptions& table, Remarks& remarks);

/// D, checked together with the shape b.
Matrix make_inverse_scale(const PriorOptions& options, const std::vector<std::string>& variables,
                          const TableOptions& table, Remarks& remarks);

/// Turns the problem's blocks sparse, if the options ask for that.
void set_block_prior(Problem& problem, const PriorOptions& options);

/// Sets the graph prior's θ, b and D of a problem that has its variables and partition.
void set_priors(Problem& problem, const PriorOptions& options, const TableOptions& table,
                Remarks& remarks);

}  // namespace blockggm
