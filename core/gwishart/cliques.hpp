#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/graph/graph.hpp"
#include "core/gwishart/precision.hpp"

namespace blockggm {

/// A decomposable part of a graph: the clique `base`, and `leaves` that are cliques, each joined to
/// all of the base and to no other leaf.
struct CliqueStar {
  std::vector<int> base;
  std::vector<std::vector<int>> leaves;
};

/// log I(b, D) of the complete graph on `nodes`.
double log_clique_constant(double shape, const Matrix& inverse_scale,
                           const std::vector<int>& nodes);

/// Draws the Schur complement of K on the star's nodes from the G-Wishart on the star, and keeps
/// all of K outside them. No path outside the star may join two of its leaves. Then this is an
/// exact Gibbs step, and also an exact jump from any other graph that differs only among the
/// leaves.
void redraw_star(Precision& precision, const CliqueStar& star, Rng& rng);

/// A Gibbs step on a maximal clique of `graph`, grown from a random node by taking its most
/// correlated neighbours first. It crosses ridges along which single columns only creep.
void redraw_random_clique(Precision& precision, const Graph& graph, Rng& rng);

/// Integrates the nodes of the star's leaves out of K, and draws them afresh with the star's edges.
/// Their neighbours until now must form a clique. Then this is an exact jump to that graph.
void reattach_leaves(Precision& precision, const CliqueStar& star, Rng& rng);

/// log I of the star less log I of its base, for the b and D of `precision`.
double log_leaf_constant(const Precision& precision, const CliqueStar& star);

}  // namespace blockggm
