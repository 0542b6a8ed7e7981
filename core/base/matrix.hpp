#pragma once

#include <Eigen/Core>

namespace blockggm {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// The size of a container as an int, the type of node, group and block numbers.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace blockggm
