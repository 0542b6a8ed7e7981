#include "core/gwishart/constant.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/gwishart/cliques.hpp"

namespace blockggm {
namespace {

/// The closed form, if the graph is decomposable: then maximum cardinality search finds an order in
/// which each node's earlier neighbours form a clique.
std::optional<double> log_decomposable_constant(const GWishart& distribution) {
  const Graph& graph = distribution.graph;
  std::vector<int> visited_neighbours(graph.nodes(), 0);  // −1 once the node itself is visited.
  double value = 0;
  for (int step = 0; step < graph.nodes(); ++step) {
    const auto best = std::max_element(visited_neighbours.begin(), visited_neighbours.end());
    const int node = static_cast<int>(best - visited_neighbours.begin());
    *best = -1;
    std::vector<int> clique;
    for (const int neighbour : graph.neighbours(node)) {
      if (visited_neighbours[neighbour] >= 0) {
        ++visited_neighbours[neighbour];
        continue;
      }
      for (const int member : clique) {
        if (!graph.has_edge(member, neighbour)) return std::nullopt;
      }
      clique.push_back(neighbour);
    }
    value -= log_clique_constant(distribution.shape, distribution.inverse_scale, clique);
    clique.push_back(node);
    value += log_clique_constant(distribution.shape, distribution.inverse_scale, clique);
  }
  return value;
}

/// Draws the free entries of Ψ = Φ T⁻¹, where Tᵀ T = D⁻¹, and returns −½ Σ ψ² over the others.
/// Both are held transposed, as is T in `root`.
double log_completion_weight(const GWishart& distribution, const Matrix& adjacency,
                             const Matrix& root, Rng& rng, Matrix& phi, Vector& psi) {
  const int p = distribution.graph.nodes();
  double squares = 0;
  for (int i = 0; i < p; ++i) {
    const double later_edges = adjacency.col(i).tail(p - 1 - i).sum();
    psi[i] = std::sqrt(2 * rng.gamma((distribution.shape + later_edges) / 2));
    phi(i, i) = psi[i] * root(i, i);
    for (int j = i + 1; j < p; ++j) {
      const double known = root.row(j).segment(i, j - i).dot(psi.segment(i, j - i));
      if (adjacency(j, i) != 0) {
        psi[j] = rng.normal();
        phi(j, i) = known + psi[j] * root(j, j);
      } else {
        phi(j, i) = -phi.row(i).head(i).dot(phi.row(j).head(i)) / phi(i, i);
        psi[j] = (phi(j, i) - known) / root(j, j);
        squares += psi[j] * psi[j];
      }
    }
  }
  return std::isnan(squares) ? -HUGE_VAL : -squares / 2;
}

}  // namespace

LogConstant monte_carlo_constant(const GWishart& distribution, int samples, Rng& rng,
                                 const std::function<void()>& pause) {
  const int p = distribution.graph.nodes();
  const double b = distribution.shape;
  validate_gwishart(b, distribution.inverse_scale, p);
  if (samples < 2) throw Refusal("bad-setting", "a Monte Carlo constant needs at least 2 samples");
  const Matrix adjacency = distribution.graph.adjacency();
  const Matrix root = cholesky(inverse(distribution.inverse_scale));
  double value = 0;
  for (int i = 0; i < p; ++i) {
    const double later_edges = adjacency.col(i).tail(p - 1 - i).sum();
    value += later_edges / 2 * std::log(2 * std::numbers::pi) +
             (b + later_edges) / 2 * std::numbers::ln2 + std::lgamma((b + later_edges) / 2) +
             (b + count(distribution.graph.neighbours(i))) * std::log(root(i, i));
  }

  Matrix phi(p, p);
  Vector psi(p);
  Eigen::ArrayXd weights(samples);
  for (double& weight : weights) {
    if (pause) pause();
    weight = log_completion_weight(distribution, adjacency, root, rng, phi, psi);
  }
  const double largest = weights.maxCoeff();
  if (!std::isfinite(largest)) throw NumericalError("every Monte Carlo weight underflowed");
  weights = (weights - largest).exp();
  const double mean = weights.mean();
  const double variance = (weights - mean).square().sum() / (samples - 1);
  return {value + largest + std::log(mean), std::sqrt(variance / samples) / mean};
}

LogConstant log_normalising_constant(const GWishart& distribution, int samples, Rng& rng,
                                     const std::function<void()>& pause) {
  validate_gwishart(distribution.shape, distribution.inverse_scale, distribution.graph.nodes());
  if (const auto exact = log_decomposable_constant(distribution)) return {*exact, 0};
  return monte_carlo_constant(distribution, samples, rng, pause);
}

std::optional<Finding> review(const LogConstant& constant) {
  if (constant.standard_error <= 0.2) return std::nullopt;
  return warning("uneven-constant",
                 "a few samples dominate the constant's estimate, so its error may be much larger");
}

}  // namespace blockggm
