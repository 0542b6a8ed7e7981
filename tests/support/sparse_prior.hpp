#pragma once

#include <vector>

#include "core/model/problem.hpp"

// The prior of sparse blocks, written out from its definition so that it shares no code with the
// samplers'.

namespace blockggm::test {

/// B(α + k, β + m − k) / (B(α, β) − B(α, β + m)) for k = `present` and m = `possible`, as products.
/// Unless `is_truncated` the denominator is B(α, β), which is wrong.
double pattern_probability(double alpha, double beta, int present, int possible,
                           bool is_truncated = true);

/// A point of a quadrature rule for the prior of a learnt density.
struct DensityNode {
  double alpha;
  double beta;
  double weight;
};
/// For α/(α + β) ~ Uniform(0, 1) and log(α + β) ~ Normal(1.5, 2²).
std::vector<DensityNode> density_nodes();

/// The edges of each block of `groups` in the graph whose bit k is edge k, in the order of the
/// blocks of groups of one.
std::vector<int> counts_in(unsigned graph, const Partition& groups);

/// The prior probability of a graph with these numbers of edges in its blocks. θ is the problem's
/// own if that is fixed, and otherwise Beta(2, 3) in each class.
double sparse_prior(const Problem& problem, const std::vector<int>& counts,
                    bool is_truncated = true);

/// A graph from the default prior, whose hyperparameters are appended as a chain stores them.
Graph draw_sparse_graph(const Partition& groups, Rng& rng, std::vector<double>& parameters);

}  // namespace blockggm::test
