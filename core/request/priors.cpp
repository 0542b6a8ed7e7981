// The priors of a request, and what their matrices came to.

#include "core/base/numbers.hpp"
#include "core/request/grouping.hpp"
#include "core/request/pose.hpp"
#include "core/request/settings.hpp"

namespace blockggm {
namespace {

Matrix inverse_scale_of(Request& request, DataTable& table,
                        const std::vector<std::string>& variables, Findings& findings) {
  const int p = count(variables);
  const Argument given = request["inverse-scale"];
  if (given.value->is_number()) return given.as<double>() * Matrix::Identity(p, p);
  const LabelledMatrix matrix = table.matrix(given);
  Matrix values = matrix.over(variables, "variable", findings);
  concerning(matrix.source, [&] { validate_gwishart(request.get<double>("shape"), values, p); });
  const bool is_multiple = values == values(0, 0) * Matrix::Identity(p, p);
  request.settle("inverse-scale-value",
                 is_multiple ? fmt::format("{}", values(0, 0)) : matrix_digest(values, variables));
  return values;
}

/// Each block's own θ, from a matrix over the groups.
GraphPrior block_thetas(const LabelledMatrix& matrix, const Partition& groups, Findings& findings) {
  const Matrix values = matrix.over(groups.group_names(), "group", findings);
  std::vector<double> thetas;
  for (const auto [first, second] : groups.blocks()) {
    const double theta = thetas.emplace_back(values(first, second));
    if (theta >= 0 && theta <= 1) continue;
    throw Refusal("bad-matrix",
                  fmt::format("{}: theta must lie between 0 and 1, but is {} for {} and {}",
                              matrix.source, theta, in_quotes(groups.group_names()[first]),
                              in_quotes(groups.group_names()[second])));
  }
  findings.push_back(note(
      "block-thetas", fmt::format("{}: a theta for each of {}; {} fixed out, {} fixed in",
                                  matrix.source, counted(count(thetas), "block"),
                                  std::ranges::count(thetas, 0), std::ranges::count(thetas, 1))));
  return GraphPrior::per_block(std::move(thetas));
}

}  // namespace

GraphPrior common_theta(const Request& request) {
  if (request.has("theta")) return GraphPrior::bernoulli(request.get<double>("theta"));
  const auto shapes = request.get<std::vector<double>>("theta-beta");
  return GraphPrior::beta_bernoulli(shapes[0], shapes[1]);
}

std::optional<BlockDensity> block_density(const Request& request) {
  const auto shapes = request.get<std::vector<double>>("density-beta");
  return shapes.empty() ? std::nullopt : std::optional(BlockDensity{shapes[0], shapes[1]});
}

Spec spec_over(Request& request, DataTable& table, std::vector<std::string> variables,
               std::optional<Partition> groups, Findings& findings) {
  findings.push_back(describe_groups(groups));
  for (const Option* option : request.options()) {
    if (!request.has(option->name) || !request.has("no-" + option->name)) continue;
    findings.push_back(warning("unused-setting", "",
                               fmt::format("`{0}` has no effect beside `no-{0}`", option->name)));
  }
  Spec spec{request.filled(ProblemSpec()), request.filled<SamplingSpec>(),
            request.get<std::uint64_t>("seed"), FitName::parse(request.get<std::string>("stream"))};
  ProblemSpec& problem = spec.problem;
  problem.source = table.name();
  problem.variables = std::move(variables);
  problem.groups = std::move(groups);
  problem.preparation = request.filled<Preparation>();
  problem.most_cells_kept = table.most_cells;
  if (request.has("factors") && !request.takes("factors")->is_list)
    problem.factors = whole_number<int>(request["factors"].label());
  problem.density = block_density(request);
  problem.inverse_scale = inverse_scale_of(request, table, problem.variables, findings);

  const Argument theta = request[request.has("theta") ? "theta" : "theta-file"];
  if (!theta || (request.has("theta") && theta.value->is_number())) {
    problem.theta = common_theta(request);
    return spec;
  }
  const Partition blocks = problem.groups.value_or(Partition::singletons(problem.variables));
  problem.theta = block_thetas(table.matrix(theta), blocks, findings);
  request.settle("theta-value", theta_digest(problem.theta, blocks, problem.variables));
  return spec;
}

std::pair<GWishart, std::vector<std::string>> pose_gwishart(Request& request, DataTable& table,
                                                            Findings& findings) {
  const LabelledMatrix adjacency = table.square();
  return {{adjacency.graph(), request.get<double>("shape"),
           inverse_scale_of(request, table, adjacency.names(), findings)},
          adjacency.names()};
}

}  // namespace blockggm
