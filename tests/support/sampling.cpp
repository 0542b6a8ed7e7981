#include "tests/support/sampling.hpp"

#include <bit>
#include <cmath>

#include "core/analysis/run_chains.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/chain/samplers.hpp"
#include "core/gwishart/constant.hpp"

namespace blockggm::test {
namespace {

Matrix standard_normal_matrix(int rows, int cols, Rng& rng) {
  Matrix values(rows, cols);
  rng.fill_normal(values.data(), values.size());
  return values;
}

/// Written out from the definition, so that it does not share GraphPrior::log_odds with samplers.
double log_graph_prior(const GraphPrior& prior, unsigned graph, int blocks) {
  const Record fields = save(prior);
  if (std::get<std::vector<double>>(fields.at("thetas")).empty()) {
    const auto shape = [&](const char* name) {
      return std::get<std::vector<double>>(fields.at(name))[0];
    };
    const int size = std::popcount(graph);
    return std::log(std::beta(shape("alpha") + size, shape("beta") + blocks - size));
  }
  double sum = 0;
  for (int block = 0; block < blocks; ++block) {
    sum +=
        std::log((graph >> block & 1) != 0 ? prior.inclusion(block) : 1 - prior.inclusion(block));
  }
  return sum;
}

}  // namespace

Matrix random_positive_definite(int size, Rng& rng) {
  const Matrix root = standard_normal_matrix(size, size + 2, rng);
  return root.lazyProduct(root.transpose()) / size + 0.3 * Matrix::Identity(size, size);
}

Graph random_graph(int nodes, double density, Rng& rng) {
  Graph graph(nodes);
  for (int j = 0; j < nodes; ++j) {
    for (int i = 0; i < j; ++i) graph.set_edge(i, j, rng.bernoulli(density));
  }
  return graph;
}

Problem problem_from_rows(const Matrix& rows, Partition partition) {
  return make_problem(
      GaussianData{rows.transpose().lazyProduct(rows), static_cast<double>(rows.rows())},
      std::move(partition));
}

Problem prior_problem(const std::vector<int>& group_sizes, double theta) {
  const Partition partition = Partition::from_sizes(group_sizes);
  Problem problem = problem_from_rows(Matrix(0, partition.variables()), partition);
  problem.graph_prior = GraphPrior::bernoulli(theta);
  return problem;
}

Matrix gaussian_rows(const Matrix& precision, int size, Rng& rng) {
  const Matrix root = cholesky(inverse(precision));
  return standard_normal_matrix(size, static_cast<int>(root.rows()), rng)
      .lazyProduct(root.transpose());
}

std::vector<double> enumerate_graphs(const Problem& problem, int samples, int more_samples) {
  const auto& data = std::get<GaussianData>(problem.observations);
  const int blocks = count(problem.partition.blocks());
  std::vector<double> result(std::size_t{1} << blocks);
  Eigen::Map<Eigen::ArrayXd> values(result.data(), count(result));
  Rng rng(99);
  const auto work_out = [&](unsigned number, int draws) {
    values[number] = log_graph_prior(problem.graph_prior, number, blocks);
    if (!std::isfinite(values[number])) return;
    BlockGraph graph(problem.partition);
    for (int block = 0; block < blocks; ++block) graph.set(block, (number >> block & 1) != 0);
    const GWishart prior{graph.expanded(), problem.shape, problem.inverse_scale};
    const GWishart posterior{prior.graph, prior.shape + data.degrees,
                             prior.inverse_scale + data.scatter};
    values[number] += log_normalising_constant(posterior, draws, rng).value;
    values[number] -= log_normalising_constant(prior, draws, rng).value;
  };
  for (unsigned number = 0; number < result.size(); ++number) work_out(number, samples);
  const double probable = values.maxCoeff() - std::log(100);
  for (unsigned number = 0; more_samples > 0 && number < result.size(); ++number) {
    if (values[number] > probable) work_out(number, more_samples);
  }
  const double largest = values.maxCoeff();
  for (double& value : result) value = std::exp(value - largest);
  values /= values.sum();
  return result;
}

std::vector<double> block_marginals(const std::vector<double>& by_graph) {
  std::vector<double> marginals(std::countr_zero(by_graph.size()));
  for (unsigned number = 0; number < by_graph.size(); ++number) {
    for (int block = 0; block < count(marginals); ++block) {
      marginals[block] += (number >> block & 1) * by_graph[number];
    }
  }
  return marginals;
}

InclusionEstimate sample_inclusion(const Problem& problem, const ChainSettings& settings,
                                   std::int64_t iterations, int chains, std::uint64_t seed) {
  std::vector<InclusionTally> tallies(chains);
  std::vector<const InclusionTally*> pointers;
  for (int index = 0; index < chains; ++index) {
    Chain chain(problem, settings, Rng(seed), index);
    while (chain.steps() < settings.burn_in + iterations) chain.step();
    tallies[index] = chain.output().inclusion;
    pointers.push_back(&tallies[index]);
  }
  return InclusionTally::estimate(pointers);
}

std::pair<InclusionEstimate, int> run_moves(const Problem& problem, const Moves& moves,
                                            int iterations) {
  constexpr int kBurnIn = 500;
  const auto model = make_model(problem);
  const SamplerInputs inputs{problem, *model, {}, kBurnIn, Rng(5), 0};
  const auto tuned =
      make_sampler(inputs, {.always_local = moves.always_local, .always_swap = moves.always_swap});
  for (int iteration = 0; iteration < kBurnIn; ++iteration) tuned->step(1);
  const auto sampler = make_sampler(inputs, moves);
  load(save(*tuned), *sampler);
  InclusionTally tally(count(problem.partition.blocks()));
  int accepted = 0;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const StepReport& report = sampler->step(1);
    tally.add(sampler->graph().indicators(), 1);
    accepted += report.accepted;
  }
  return {InclusionTally::estimate(std::array{&std::as_const(tally)}), accepted};
}

std::vector<ChainOutput> run_chains(const Problem& problem, const ChainSettings& settings,
                                    const Rng& streams, int chains, const StoppingRule& rule) {
  return blockggm::run_chains(problem, {settings, chains, rule, {}}, streams);
}

IncompleteData incomplete_data(const Matrix& table, bool centred) {
  GatheredRows rows{RowMoments(static_cast<int>(table.cols())), {}};
  std::vector<int> incomplete;
  for (int i = 0; i < table.rows(); ++i) {
    const Vector row = table.row(i);
    row.hasNaN() ? incomplete.push_back(i)
                 : rows.complete.add({row.data(), row.data() + row.size()});
  }
  rows.kept = table(incomplete, Eigen::indexing::all);
  return make_incomplete_data(rows, centred);
}

Problem without_groups(Problem problem) {
  const Partition groups =
      std::exchange(problem.partition, Partition::from_labels(problem.variables));
  if (problem.graph_prior.fits(count(problem.partition.blocks()))) return problem;
  std::vector<double> thetas;
  for (const auto [i, j] : problem.partition.blocks()) {
    const int block = groups.block_between(groups.group_of(i), groups.group_of(j));
    thetas.push_back(problem.graph_prior.inclusion(block));
  }
  problem.graph_prior = GraphPrior::per_block(std::move(thetas));
  return problem;
}

Problem with_sparse_blocks(Problem problem, const std::optional<BlockDensity>& density) {
  set_block_prior(problem, "sparse", density);
  return problem;
}

Matrix equicorrelated_rows(int size, int variables, double correlation, Rng& rng) {
  const Vector factor =
      standard_normal_matrix(size, 1, rng) * std::sqrt(correlation / (1 - correlation));
  return standard_normal_matrix(size, variables, rng).colwise() + factor;
}

double largest_gap(const std::vector<double>& a, const std::vector<double>& b) {
  double gap = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (std::isnan(a[k] - b.at(k))) return HUGE_VAL;
    gap = std::max(gap, std::abs(a[k] - b[k]));
  }
  return gap;
}

}  // namespace blockggm::test
