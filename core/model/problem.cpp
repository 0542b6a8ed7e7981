#include "core/model/problem.hpp"

#include <fmt/core.h>

#include "core/gwishart/gwishart.hpp"
#include "core/prior/whole_blocks.hpp"

namespace blockggm {

void Problem::transfer(Archive& archive) {
  archive("variables", variables)("partition", partition)("observations", observations);
  archive("scale", scale)("graph_prior", graph_prior)("shape", shape);
  archive("inverse_scale", inverse_scale).if_set("sparse", sparse);
}

std::vector<double> Problem::link_priors() const {
  std::vector<double> priors(groups().blocks().size());
  for (int block = 0; block < count(priors); ++block) priors[block] = graph_prior.inclusion(block);
  return priors;
}

std::vector<double> Problem::block_priors() const {
  return sparse ? edges_fixed_by(link_priors(), groups()) : link_priors();
}

Problem make_problem(Observations observations, Partition partition) {
  const int p = partition.variables();
  Problem problem;
  for (int j = 1; j <= p; ++j) problem.variables.push_back(fmt::format("x{}", j));
  problem.partition = std::move(partition);
  problem.observations = std::move(observations);
  problem.scale = Vector::Ones(p);
  problem.inverse_scale = Matrix::Identity(p, p);
  return problem;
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
  if (density) validate(*density);
  Partition edges = Partition::from_sizes(std::vector(problem.partition.variables(), 1));
  problem.sparse = {std::exchange(problem.partition, std::move(edges)), density};
  return problem;
}

std::unique_ptr<PriorState> make_prior(const Problem& problem, const BlockGraph& graph) {
  if (problem.sparse) return make_sparse_block_prior(*problem.sparse, problem.graph_prior, graph);
  return make_whole_block_prior(problem.graph_prior, graph);
}

void validate(const Problem& problem) {
  const int p = count(problem.variables);
  if (p == 0) throw InputError("there are no variables");
  if (problem.partition.variables() != p) {
    throw InputError(fmt::format("the groups cover {} variables, but there are {}",
                                 problem.partition.variables(), p));
  }
  if (!problem.graph_prior.fits(count(problem.groups().blocks()))) {
    throw InputError("the graph prior does not have one theta for each block");
  }
  validate_gwishart(problem.shape, problem.inverse_scale, p);
  const auto model = make_model(problem);
  if (model->scatter().rows() != p || model->scatter().cols() != p || problem.scale.size() != p) {
    throw InputError(fmt::format("the data do not have {} variables", p));
  }
  if (!(model->degrees() >= 0)) throw InputError("the number of observations is negative");
}

std::unique_ptr<ObservationModel> make_model(const Problem& problem) {
  if (const auto* data = std::get_if<IncompleteData>(&problem.observations)) {
    return make_incomplete_model(*data, problem.variables, problem.scale);
  }
  if (const auto* data = std::get_if<CopulaData>(&problem.observations)) {
    return make_copula_model(*data, problem.shape, problem.inverse_scale);
  }
  if (const auto* data = std::get_if<CurveData>(&problem.observations)) {
    return make_curve_model(*data, problem.variables);
  }
  return std::make_unique<GaussianModel>(std::get<GaussianData>(problem.observations));
}

double update_work(const Problem& problem) {
  const double p = count(problem.variables);
  if (const auto* data = std::get_if<IncompleteData>(&problem.observations)) {
    return static_cast<double>(data->rows.rows()) * p * (20 + p / 10);
  }
  if (const auto* data = std::get_if<CopulaData>(&problem.observations))
    return 80 * p * data->rows();
  if (const auto* data = std::get_if<CurveData>(&problem.observations)) {
    return static_cast<double>(data->values.rows()) * p * (10 + p / 10);
  }
  return 0;
}

std::vector<LabelledArray> summarise_model(const Problem& problem, std::span<const Record> totals) {
  if (const auto* data = std::get_if<IncompleteData>(&problem.observations)) {
    return summarise_incomplete(*data, problem.variables, totals);
  }
  if (std::holds_alternative<CopulaData>(problem.observations)) {
    return summarise_copula(problem.variables, totals);
  }
  if (const auto* data = std::get_if<CurveData>(&problem.observations)) {
    return summarise_curves(*data, problem.groups(), totals);
  }
  return {};
}

}  // namespace blockggm
