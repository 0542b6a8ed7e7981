#pragma once

#include <Eigen/Core>
#include <numeric>
#include <vector>

namespace blockggm {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// The size of a container as an int, the type of node, group and block numbers.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

/// 0, 1, ..., `size` − 1.
inline std::vector<int> counting(std::int64_t size) {
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

template <class T>
std::vector<T> picked(const std::vector<T>& all, const std::vector<int>& positions) {
  std::vector<T> some;
  some.reserve(positions.size());
  for (const int position : positions) some.push_back(all[position]);
  return some;
}

}  // namespace blockggm
