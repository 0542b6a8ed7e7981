#include "drivers/input/prior.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/gwishart/gwishart.hpp"
#include "drivers/input/exclusive.hpp"
#include "io/table/table.hpp"
#include "io/table/text/cells.hpp"

namespace blockggm {
namespace {

GraphPrior read_block_thetas(const std::string& file, const Partition& partition,
                             const TableOptions& table, Remarks& remarks) {
  const std::vector<std::string>& groups = partition.group_names();
  const Matrix matrix =
      symmetrised(read_matrix_over(groups, "group", file, table.companion(), remarks), file);
  std::vector<double> thetas;
  int fixed_out = 0;
  int fixed_in = 0;
  for (const Block& block : partition.blocks()) {
    const double theta = thetas.emplace_back(matrix(block.first, block.second));
    if (theta < 0 || theta > 1) {
      throw InputError(fmt::format("{}: theta must lie between 0 and 1, but is {} for {} and {}",
                                   file, theta, in_quotes(groups[block.first]),
                                   in_quotes(groups[block.second])));
    }
    fixed_out += theta == 0 ? 1 : 0;
    fixed_in += theta == 1 ? 1 : 0;
  }
  remarks.notes.push_back(fmt::format("{}: a theta for each of {}; {} fixed out, {} fixed in", file,
                                      counted(count(thetas), "block"), fixed_out, fixed_in));
  return GraphPrior::per_block(std::move(thetas));
}

}  // namespace

GraphPrior make_graph_prior(const PriorOptions& options, const Partition& partition,
                            const TableOptions& table, Remarks& remarks) {
  require_at_most_one({{"--theta", options.theta.has_value()},
                       {"--theta-beta", !options.theta_beta.empty()},
                       {"--theta-file", !options.theta_file.empty()}});
  if (options.theta) return GraphPrior::bernoulli(*options.theta);
  if (!options.theta_file.empty()) {
    return read_block_thetas(options.theta_file, partition, table, remarks);
  }
  if (options.theta_beta.empty()) return {};
  if (options.theta_beta.size() != 2) throw InputError("--theta-beta takes two shapes, as in 1,4");
  return GraphPrior::beta_bernoulli(options.theta_beta[0], options.theta_beta[1]);
}

Matrix make_inverse_scale(const PriorOptions& options, const std::vector<std::string>& variables,
                          const TableOptions& table, Remarks& remarks) {
  const int p = count(variables);
  const std::string& text = options.inverse_scale;
  validate_gwishart(options.shape, Matrix::Identity(1, 1), 1);
  if (const std::optional<double> multiple = parse_number(text, '.')) {
    if (!(*multiple > 0 && std::isfinite(*multiple))) {
      throw InputError("--inverse-scale must be a positive number or a file, not " + text);
    }
    return *multiple * Matrix::Identity(p, p);
  }
  Matrix inverse_scale =
      symmetrised(read_matrix_over(variables, "variable", text, table.companion(), remarks), text);
  try {
    validate_gwishart(options.shape, inverse_scale, p);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", text, error.what()));
  }
  return inverse_scale;
}

void set_block_prior(Problem& problem, const PriorOptions& options) {
  const std::vector<double>& shapes = options.density_beta;
  if (!shapes.empty() && !options.sparse) {
    throw InputError("--density-beta goes with --block-prior sparse");
  }
  if (!options.sparse) return;
  if (!shapes.empty() && shapes.size() != 2) {
    throw InputError("--density-beta takes two shapes, as in 1,4");
  }
  problem = with_sparse_blocks(
      std::move(problem),
      shapes.empty() ? std::nullopt : std::optional(BlockDensity{shapes[0], shapes[1]}));
}

void set_priors(Problem& problem, const PriorOptions& options, const TableOptions& table,
                Remarks& remarks) {
  problem.graph_prior = make_graph_prior(options, problem.partition, table, remarks);
  problem.shape = options.shape;
  problem.inverse_scale = make_inverse_scale(options, problem.variables, table, remarks);
}

}  // namespace blockggm
