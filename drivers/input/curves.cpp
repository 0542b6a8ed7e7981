#include "drivers/input/curves.hpp"

#include <fmt/core.h>

#include <set>

#include "core/graph/block_graph.hpp"
#include "drivers/input/curve_bands.hpp"
#include "drivers/input/curve_grid.hpp"
#include "drivers/input/exclusive.hpp"
#include "drivers/input/gaussian_checks.hpp"
#include "drivers/input/options.hpp"

namespace blockggm {
namespace {

void check_curve_options(const CurveOptions& options) {
  require_at_most_one({{"--group-intervals", !options.intervals.empty()},
                       {"--groups", !options.groups.file.empty()},
                       {"--group-sizes", !options.groups.sizes.empty()},
                       {"--group-size", options.groups.size.has_value()}});
  require_at_most_one(
      {{"--graph", !options.graph.empty()}, {"--theta-file", !options.prior.theta_file.empty()}});
  if (options.basis < 2 || options.basis > kMaxVariables) {
    throw InputError(fmt::format("--basis must be from 2 to {}", kMaxVariables));
  }
}

void remark_on_curves(const CurveData& data, Remarks& remarks) {
  const int points = count(data.grid);
  const int distinct = count(std::set<double>(data.grid.begin(), data.grid.end()));
  remarks.notes.push_back(
      fmt::format("{} at {} from {} to {}; {} of order {}", counted(data.values.rows(), "curve"),
                  counted(points, "grid point"), data.grid.front(), data.grid.back(),
                  counted(data.basis.size(), "B-spline"), data.basis.order()));
  if (const auto missing = data.values.array().isNaN().count(); missing > 0) {
    remarks.notes.push_back(counted(missing, "missing value") +
                            "; each curve is fitted to the values that it has");
  }
  if (distinct < points) {
    remarks.notes.push_back(counted(points - distinct, "repeated grid point") +
                            ", taken as further measurements at the same place");
  }
  const auto idle = (data.basis.evaluate(data.grid).colwise().sum().array() == 0).count();
  if (distinct < data.basis.size() || idle > 0) {
    remarks.warnings.push_back(fmt::format(
        "{} are too few, or too uneven, to determine {}, so the prior settles the rest; a smaller "
        "--basis avoids that",
        counted(distinct, "distinct grid point"), counted(data.basis.size(), "spline")));
  }
}

Partition partition_of_splines(const Problem& problem, const SplineBasis& basis,
                               const CurveOptions& options, Remarks& remarks) {
  Partition partition;
  if (options.intervals.empty()) {
    Remarks by_number;
    const bool by_sizes = options.groups.size || !options.groups.sizes.empty();
    partition = make_partition(options.groups, problem.variables, options.table,
                               by_sizes ? by_number : remarks);
    if (!by_sizes) return partition;
    partition = named_by_bands(partition, basis);
  } else {
    partition = partition_by_intervals(options.intervals, basis, remarks);
  }
  remarks.notes.push_back(describe_groups(partition));
  return partition;
}

std::vector<double> read_fixed_blocks(const Partition& partition, const CurveOptions& options,
                                      Remarks& remarks) {
  const Matrix matrix = symmetrised(
      read_square_matrix(options.graph, options.table.companion(), remarks).values, options.graph);
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("--graph {}: {}", options.graph, cause));
  };
  if ((matrix.array() != 0 && matrix.array() != 1).any()) refuse("every cell must be 0 or 1");
  if (matrix.rows() == partition.variables()) {
    const BlockGraph graph = BlockGraph::from_graph(partition, Graph::from_adjacency(matrix));
    return {graph.indicators().begin(), graph.indicators().end()};
  }
  if (matrix.rows() != partition.groups()) {
    refuse(fmt::format("it has {}, but there are {} in {}", counted(matrix.rows(), "row"),
                       counted(partition.variables(), "spline"),
                       counted(partition.groups(), "group")));
  }
  std::vector<double> present;
  present.reserve(partition.blocks().size());
  for (const Block& block : partition.blocks())
    present.push_back(matrix(block.first, block.second));
  return present;
}

GraphPrior fixed_graph(const Partition& partition, const CurveOptions& options, Remarks& remarks) {
  remarks.notes.emplace_back("the graph is held fixed, so its prior plays no part");
  if (options.graph != "empty" && options.graph != "full") {
    return GraphPrior::per_block(read_fixed_blocks(partition, options, remarks));
  }
  return GraphPrior::per_block(
      std::vector<double>(partition.blocks().size(), options.graph == "full" ? 1 : 0));
}

// Curves keep their units, so priors that suit absorbances near one may not suit them.
void warn_if_curve_priors_are_out_of_scale(const Problem& problem, const CurveData& data,
                                           Remarks& remarks) {
  const auto start = make_model(problem);
  if (start->degrees() > 1) {
    warn_if_prior_is_out_of_scale(problem, start->scatter().diagonal() / start->degrees(),
                                  start->degrees(), remarks);
  }
  const std::vector<LabelledArray> parameters = start->parameters();
  const std::vector<double>& means = parameters.back().values;
  const double largest = Eigen::Map<const Vector>(means.data(), count(means)).cwiseAbs().maxCoeff();
  if (largest > 3 * std::sqrt(data.priors.mean_variance)) {
    remarks.warnings.push_back(fmt::format(
        "the mean curve reaches about {:.3g}, far beyond its prior; raise --mean-variance to about "
        "{:.1g}, or rescale the curves",
        largest, 4 * largest * largest));
  }
  const double values = static_cast<double>((!data.values.array().isNaN()).count());
  const double posterior_rate =
      parameters.front().values.front() * (data.priors.noise_shape + values / 2);
  if (data.priors.noise_rate > 0.1 * posterior_rate) {
    remarks.warnings.emplace_back(
        "the noise's prior weighs more than a tenth of the residuals, and widens the bands; lower "
        "--noise-rate, or rescale the curves");
  }
}

}  // namespace

void add_curve_options(Options& options, CurveOptions& curves) {
  options.section("Curves")
      .add("basis", curves.basis, "N", "The number of B-splines")
      .add("order", curves.order, "K", "Their order: 3 is quadratic, 4 cubic")
      .add("grid", curves.grid, "FILE", "The grid points, if the header does not give them")
      .add("mean-variance", curves.curve_priors.mean_variance, "X",
           "The prior variance of each mean coefficient")
      .add("noise-shape", curves.curve_priors.noise_shape, "A",
           "The shape of the noise variance's inverse gamma prior")
      .add("noise-rate", curves.curve_priors.noise_rate, "B", "Its rate");
  add_table_options(options, curves.table);
  add_group_options(options, curves.groups);
  options.add("group-intervals", curves.intervals, "A-B,...",
              "Groups as intervals of the domain, such as 899-970,sugars=970-1160");
  add_prior_options(options, curves.prior);
  options.add("graph", curves.graph, "empty|full|FILE",
              "Hold the graph fixed. FILE is a 0/1 matrix over the splines or the groups");
}

Problem read_curve_problem(const std::string& source, const CurveOptions& options,
                           Remarks& remarks) {
  check_curve_options(options);
  Table table = read_table(source, options.table, MissingCells::kAllow, remarks);
  std::vector<double> grid = find_grid(table, source, options.grid, options.table, remarks);
  CurveData data =
      make_curve_data(std::move(table.values), std::move(grid), options.basis, options.order);
  if (count(std::set<std::string>(table.rows.begin(), table.rows.end())) == data.values.rows()) {
    data.names = std::move(table.rows);
  }
  data.priors = options.curve_priors;
  remark_on_curves(data, remarks);

  Problem problem;
  for (int j = 0; j < options.basis; ++j) problem.variables.push_back(band_name(data.basis, j, j));
  problem.partition = partition_of_splines(problem, data.basis, options, remarks);
  problem.scale = Vector::Ones(options.basis);
  set_priors(problem, options.prior, options.table, remarks);
  if (!options.graph.empty())
    problem.graph_prior = fixed_graph(problem.partition, options, remarks);
  set_block_prior(problem, options.prior);
  problem.observations = std::move(data);
  validate(problem);
  warn_if_curve_priors_are_out_of_scale(problem, std::get<CurveData>(problem.observations),
                                        remarks);
  return problem;
}

}  // namespace blockggm
