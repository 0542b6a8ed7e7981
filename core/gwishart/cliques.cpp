#include "core/gwishart/cliques.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/base/special.hpp"

namespace blockggm {
namespace {

Factorisation factor_on(const Matrix& symmetric, const std::vector<int>& nodes) {
  Factorisation result;
  result.input(count(nodes)) = symmetric(nodes, nodes);
  if (!result.factor()) fail_precision();
  return result;
}

/// Bartlett's decomposition: with L Lᵀ = D on `clique`, its node number i adds φ φᵀ to K, where Lᵀφ
/// has i normal entries and then the root of a χ²(b + i). Adds those from `first` on.
void add_wishart_terms(const Precision& law, const std::vector<int>& clique, int first, Rng& rng,
                       Matrix& precision) {
  const int size = count(clique);
  const Factorisation root = factor_on(law.inverse_scale(), clique);
  Matrix terms = Matrix::Zero(size, size - first);
  for (int i = first; i < size; ++i) {
    double* term = terms.col(i - first).data();
    rng.fill_normal(term, i);
    term[i] = std::sqrt(2 * rng.gamma((law.shape() + i) / 2));
    root.back_substitute(term);
  }
  Matrix sum = Matrix::Zero(size, size);
  add_product(sum, terms, terms.transpose());
  precision(clique, clique) += sum;
}

std::vector<int> joined(std::vector<int> first, const std::vector<int>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<int> leaf_nodes(const CliqueStar& star) {
  return std::accumulate(star.leaves.begin(), star.leaves.end(), std::vector<int>(), joined);
}

std::vector<int> other_nodes(int size, const std::vector<int>& nodes) {
  std::vector<int> others(size);
  std::iota(others.begin(), others.end(), 0);
  for (const int node : nodes) others[node] = -1;
  std::erase(others, -1);
  return others;
}

void add_leaves(const Precision& law, const CliqueStar& star, Rng& rng, Matrix& precision) {
  for (const std::vector<int>& leaf : star.leaves) {
    add_wishart_terms(law, joined(star.base, leaf), count(star.base), rng, precision);
  }
}

/// K_AR K_RR⁻¹ K_RA, for A = `nodes` and R = `rest`. Taking it from Σ would cancel digits.
Matrix explained_part(const Matrix& precision, const std::vector<int>& nodes,
                      const std::vector<int>& rest) {
  const std::vector<int> order = joined(rest, nodes);
  PaddedMatrix factor(count(order), count(rest));
  factor.view() = precision(order, rest);
  std::vector<double> reciprocals(rest.size());
  if (!kernels().cholesky(factor.data(), factor.stride(), count(order), count(rest),
                          reciprocals.data())) {
    fail_precision();
  }
  const auto root = factor.view().bottomRows(count(nodes));
  Matrix result = Matrix::Zero(count(nodes), count(nodes));
  add_product(result, root, root.transpose());
  return result;
}

}  // namespace

double log_clique_constant(double shape, const Matrix& inverse_scale,
                           const std::vector<int>& nodes) {
  if (nodes.empty()) return 0;
  const int q = count(nodes);
  const double half_degrees = (shape + q - 1) / 2;
  double value =
      half_degrees * (q * std::numbers::ln2 - factor_on(inverse_scale, nodes).log_determinant()) +
      q * (q - 1) / 4.0 * std::log(std::numbers::pi);
  for (int k = 0; k < q; ++k) value += log_gamma(half_degrees - k / 2.0);
  return value;
}

double log_leaf_constant(const Precision& precision, const CliqueStar& star) {
  const auto constant = [&](const std::vector<int>& nodes) {
    return log_clique_constant(precision.shape(), precision.inverse_scale(), nodes);
  };
  double sum = -count(star.leaves) * constant(star.base);
  for (const std::vector<int>& leaf : star.leaves) sum += constant(joined(star.base, leaf));
  return sum;
}

void redraw_star(Precision& precision, const CliqueStar& star, Rng& rng) {
  const std::vector<int> nodes = joined(star.base, leaf_nodes(star));
  Matrix moved = precision.matrix();
  moved(nodes, nodes) = explained_part(moved, nodes, other_nodes(precision.size(), nodes));
  add_wishart_terms(precision, star.base, 0, rng, moved);
  add_leaves(precision, star, rng, moved);
  precision.assign(moved);
}

void redraw_random_clique(Precision& precision, const Graph& graph, Rng& rng) {
  const int start = rng.below(graph.nodes());
  const Matrix& d = precision.inverse_scale();
  std::vector<int> candidates(graph.neighbours(start).begin(), graph.neighbours(start).end());
  std::ranges::stable_sort(candidates, std::greater<>(), [&](int node) {
    return d(node, start) * d(node, start) / d(node, node);
  });
  CliqueStar clique{{start}, {}};
  for (const int node : candidates) {
    const auto is_joined = [&](int member) { return graph.has_edge(member, node); };
    if (std::ranges::all_of(clique.base, is_joined)) clique.base.push_back(node);
  }
  if (count(clique.base) > 2) redraw_star(precision, clique, rng);
}

void reattach_leaves(Precision& precision, const CliqueStar& star, Rng& rng) {
  const std::vector<int> leaves = leaf_nodes(star);
  const std::vector<int> rest = other_nodes(precision.size(), leaves);
  Matrix moved = Matrix::Zero(precision.size(), precision.size());
  moved(rest, rest) =
      precision.matrix()(rest, rest) - explained_part(precision.matrix(), rest, leaves);
  add_leaves(precision, star, rng, moved);
  precision.assign(moved);
}

}  // namespace blockggm
