#include "drivers/input/prior.hpp"

#include <fmt/format.h>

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
  GraphPrior prior;
  try {
    prior = theta_from(matrix, partition);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file, error.what()));
  }
  const int blocks = count(partition.blocks());
  std::array<int, 2> fixed{};
  for (int block = 0; block < blocks; ++block) {
    if (prior.is_fixed(block)) ++fixed.at(prior.inclusion(block) == 0 ? 0 : 1);
  }
  remarks.notes.push_back(fmt::format("{}: a theta for each of {}; {} fixed out, {} fixed in", file,
                                      counted(blocks, "block"), fixed[0], fixed[1]));
  return prior;
}

}  // namespace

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

void set_priors(ProblemSpec& spec, const Partition& groups, const PriorOptions& options,
                const TableOptions& table, Remarks& remarks) {
  require_at_most_one({{"--theta", options.theta.has_value()},
                       {"--theta-beta", !options.theta_beta.empty()},
                       {"--theta-file", !options.theta_file.empty()}});
  spec.groups = groups;
  spec.block_prior = options.block_prior;
  spec.learn_groups = options.learn_groups;
  spec.max_groups = options.max_groups;
  spec.density = density_from(options.density_beta);
  spec.theta = options.theta_file.empty()
                   ? theta_from(options.theta, options.theta_beta)
                   : read_block_thetas(options.theta_file, groups, table, remarks);
  spec.shape = options.shape;
  spec.inverse_scale = make_inverse_scale(options, spec.variables, table, remarks);
}

}  // namespace blockggm
