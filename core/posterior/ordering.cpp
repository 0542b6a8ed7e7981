#include "core/posterior/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace blockggm {
namespace {

Matrix finite_magnitudes(const Matrix& values) {
  Matrix result =
      values.unaryExpr([](double value) { return std::isfinite(value) ? std::abs(value) : 0; });
  result.diagonal().setZero();
  return result;
}

/// Σ similarity · |i − j| when the rows are in `order`.
double spread_from_diagonal(const Matrix& similarity, const std::vector<int>& order) {
  double total = 0;
  for (int j = 0; j < count(order); ++j) {
    for (int i = 0; i < j; ++i) total += similarity(order[i], order[j]) * (j - i);
  }
  return total;
}

/// Positive if the later leaves of `branch` are more like `other` than its earlier ones are.
double lean_toward(const Matrix& similarity, const std::vector<int>& branch,
                   const std::vector<int>& other) {
  double lean = 0;
  for (int place = 0; place < count(branch); ++place) {
    for (const int leaf : other) {
      lean += similarity(leaf, branch[place]) * (2 * place + 1 - count(branch));
    }
  }
  return lean;
}

/// Follows a chain of nearest neighbours until two are each other's, and joins those. Under average
/// linkage that gives the same tree as always joining the closest pair.
std::vector<int> average_linkage_leaves(const Matrix& similarity) {
  const int size = static_cast<int>(similarity.rows());
  Matrix linkage = similarity;
  std::vector<std::vector<int>> branches(size);  // Each is kept at its lowest leaf.
  for (int leaf = 0; leaf < size; ++leaf) branches[leaf] = {leaf};
  std::vector<int> chain;
  while (count(branches.front()) < size) {
    if (chain.empty()) chain.push_back(0);
    const int last = chain.back();
    const int before = count(chain) > 1 ? chain[count(chain) - 2] : -1;
    int nearest = before;
    for (int other = 0; other < size; ++other) {
      if (other == last || branches[other].empty()) continue;
      if (nearest < 0 || linkage(other, last) > linkage(nearest, last)) nearest = other;
    }
    if (nearest != before) {
      chain.push_back(nearest);
      continue;
    }
    chain.resize(chain.size() - 2);
    const int kept = std::min(last, before);
    const int gone = std::max(last, before);
    std::vector<int>& left = branches[kept];
    std::vector<int>& right = branches[gone];
    const double share = 1.0 * count(right) / (count(left) + count(right));
    for (int other = 0; other < size; ++other) {
      linkage(kept, other) = linkage(other, kept) =
          std::lerp(linkage(other, kept), linkage(other, gone), share);
    }
    if (lean_toward(similarity, left, right) < 0) std::ranges::reverse(left);
    if (lean_toward(similarity, right, left) > 0) std::ranges::reverse(right);
    left.insert(left.end(), right.begin(), right.end());
    right = {};
  }
  return branches.front();
}

}  // namespace

std::vector<int> seriate(const Matrix& similarity) {
  std::vector<int> given(similarity.rows());
  std::iota(given.begin(), given.end(), 0);
  if (count(given) < 3) return given;
  const Matrix sizes = finite_magnitudes(similarity);
  const std::vector<int> leaves = average_linkage_leaves(sizes);
  const bool is_better =
      spread_from_diagonal(sizes, leaves) < 0.9 * spread_from_diagonal(sizes, given);
  return is_better ? leaves : given;
}

std::vector<int> seriate(const Matrix& similarity, const Partition& partition) {
  const Matrix sizes = finite_magnitudes(similarity);
  std::vector<double> means(partition.blocks().size());
  for (int block = 0; block < count(means); ++block) {
    partition.for_each_edge(block, [&](int i, int j) { means[block] += sizes(i, j); });
    means[block] /= partition.edges_in(block);
  }
  std::vector<int> order;
  for (const int group : seriate(partition.group_matrix(means))) {
    const std::vector members(partition.members(group).begin(), partition.members(group).end());
    for (const int place : seriate(sizes(members, members))) order.push_back(members[place]);
  }
  return order;
}

}  // namespace blockggm
