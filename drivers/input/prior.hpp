#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis/prepare.hpp"
#include "io/table/options.hpp"
#include "io/table/remarks.hpp"

// In each function `table` holds the options of the main table, and errors are InputError.

namespace blockggm {

/// At most one of the three θ options may be given. With none, θ ~ Beta(1, 1).
struct PriorOptions {
  std::optional<double> theta;     ///< --theta
  std::string theta_file;          ///< --theta-file: a symmetric matrix over the groups.
  std::vector<double> theta_beta;  ///< --theta-beta: the two shapes of a Beta prior.
  std::string block_prior = block_prior_kinds().front().name;  ///< --block-prior
  std::optional<GroupLearning> learn_groups;                   ///< --learn-groups
  std::optional<int> max_groups;                               ///< --max-groups
  std::vector<double> density_beta;  ///< --density-beta: α and β of sparse blocks.
  double shape = 3;                  ///< --shape
  std::string inverse_scale = "1";   ///< --inverse-scale: a multiple of the identity, or a file.
};

/// D, checked together with the shape b.
Matrix make_inverse_scale(const PriorOptions& options, const std::vector<std::string>& variables,
                          const TableOptions& table, Remarks& remarks);

/// Sets the `groups` and all the priors of a spec that has its variables.
void set_priors(ProblemSpec& spec, const Partition& groups, const PriorOptions& options,
                const TableOptions& table, Remarks& remarks);

}  // namespace blockggm
