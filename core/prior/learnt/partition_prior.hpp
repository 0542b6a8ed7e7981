#pragma once

#include <vector>

#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

/// The prior of a partition of p variables into t groups of the sizes n_1, ..., n_t. A number M
/// from 1 to `most`, which is at most p, has a probability in proportion to 1 / (M (M + 1)).
///
///  - Free: each variable falls into one of M cells, whose probabilities are Dirichlet(2, ..., 2),
///    and the groups are the cells that are not empty (Miller and Harrison 2018).
///  - Contiguous: t = M, and all ways to cut the variables' order into t runs are alike.
///
/// Either way the probability is V(t) · Π w(n_g).
class PartitionPrior {
 public:
  PartitionPrior(GroupLearning learning, int variables, int most);

  /// The log of the factor by which it grows when a variable joins a group of `size` > 0.
  double log_join(int size) const { return log_join_[size]; }
  /// The same when a variable founds a group beside `groups` others. It is −∞ from `most` on.
  double log_found(int groups) const { return log_found_[groups]; }

 private:
  std::vector<double> log_join_;
  std::vector<double> log_found_;
};

}  // namespace blockggm
