#pragma once

#include "core/chain/chain.hpp"
#include "core/gwishart/draws.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"
#include "tests/core/model/sample_means.hpp"

// Unknowns drawn from the prior, and a posterior draw given data made from them, have the same
// joint distribution with those data. So any statistic of both has the same mean under each.

namespace blockggm {

inline constexpr int kCalibrationReplicates = 3000;

struct Unknowns {
  int blocks = 0;
  Matrix precision;
  std::vector<double> parameters;
};

inline Problem calibration_prior() {
  Problem problem = make_problem({}, Partition::from_sizes({2, 1, 1}));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  return problem;
}

inline Unknowns draw_from_prior(const Problem& problem, Rng& rng) {
  BlockGraph graph(problem.partition);
  for (int block = 0; block < count(graph.indicators()); ++block) {
    graph.set(block, rng.bernoulli(0.5));
  }
  const GWishart prior{graph.expanded(), problem.shape, problem.inverse_scale};
  return {graph.size(), draw_gwishart(prior, {}, rng.stream("prior"), 0, 1, 1).front(), {}};
}

inline Unknowns draw_from_posterior(const Problem& problem, const Rng& rng,
                                    SamplerKind kind = SamplerKind::kCollapsed) {
  ChainSettings settings;
  settings.sampler.kind = kind;
  settings.burn_in = kind == SamplerKind::kCollapsed ? 60 : 150;
  settings.max_draws = 2;
  Chain chain(problem, settings, rng.stream("chain"), 0);
  while (chain.steps() <= settings.burn_in) chain.step();
  const Draw draw = chain.output().draws.at(0);
  return {count(draw.blocks), draw.precision(problem.partition), draw.parameters};
}

inline Matrix rows_given(const Unknowns& truth, int n, Rng& rng) {
  return multiply(standard_normals(n, 4, rng), inverse_cholesky(truth.precision));
}

inline void hide_cells(Matrix& table, double share, Rng& rng) {
  for (int i = 1; i < table.rows(); ++i) {
    for (int j = 0; j < table.cols(); ++j) {
      if (rng.bernoulli(share)) table(i, j) = test::kMissing;
    }
  }
}

// Kendall's τ over the pairs of rows that have both cells, counting the others as ties.
inline double concordance(const Matrix& table, int j, int k) {
  double sum = 0;
  for (int a = 0; a < table.rows(); ++a) {
    for (int b = 0; b < a; ++b) {
      const double product = (table(a, j) - table(b, j)) * (table(a, k) - table(b, k));
      sum += (product > 0) - (product < 0);
    }
  }
  return 2 * sum / static_cast<double>(table.rows() * (table.rows() - 1));
}

inline std::vector<double> scale_free_statistics(const Unknowns& state, const Matrix& table) {
  const Matrix& k = state.precision;
  std::vector<double> values{1.0 * state.blocks};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i < j; ++i) {
      const double partial = -k(i, j) / std::sqrt(k(i, i) * k(j, j));
      values.insert(values.end(), {partial * partial, partial * concordance(table, i, j)});
    }
  }
  return values;
}

inline std::vector<double> gaussian_statistics(const Unknowns& state, const Matrix& table) {
  std::vector<double> values = scale_free_statistics(state, table);
  for (int j = 0; j < 4; ++j) values.push_back(std::log(state.precision(j, j)));
  return values;
}

}  // namespace blockggm
