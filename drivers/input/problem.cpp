#include "drivers/input/problem.hpp"

#include <fmt/core.h>

#include "drivers/input/data.hpp"
#include "drivers/input/exclusive.hpp"

namespace blockggm {
namespace {

bool is_matrix_input(const DataOptions& data) {
  return data.scatter || data.covariance || data.correlation;
}

void check_data_options(const DataOptions& data) {
  require_at_most_one({{"--scatter", data.scatter},
                       {"--covariance", data.covariance},
                       {"--correlation", data.correlation},
                       {"--model copula", data.model == "copula"}});
  if (is_matrix_input(data) && !data.n) {
    throw InputError("--scatter, --covariance and --correlation need --n, the number of rows");
  }
  if (data.n && !is_matrix_input(data)) {
    throw InputError("--n goes with --scatter, --covariance or --correlation; rows are counted");
  }
  if (data.n && *data.n < (data.scatter ? 0 : 2)) {
    throw InputError(fmt::format("--n must be at least {}", data.scatter ? 0 : 2));
  }
}

/// All of a problem but its data, so that a fault in the groups or priors shows before a long read.
Problem problem_over(const std::vector<std::string>& variables,
                     const std::vector<std::string>& unused, const InputOptions& options,
                     Remarks& remarks) {
  Problem problem;
  problem.variables = variables;
  problem.partition = make_partition(options.groups, variables, options.table, remarks, unused);
  set_priors(problem, options.prior, options.table, remarks);
  set_block_prior(problem, options.prior);
  return problem;
}

}  // namespace

Problem read_problem(const std::string& source, const InputOptions& options, Remarks& remarks) {
  check_data_options(options.data);
  require_at_most_one({{"standard input for the data", source == "-"},
                       {"--groups -", options.groups.file == "-"},
                       {"--theta-file -", options.prior.theta_file == "-"},
                       {"--inverse-scale -", options.prior.inverse_scale == "-"}});
  Problem problem;
  Remarks on_model;  // Told after the remarks on the data, which come to light later.
  if (is_matrix_input(options.data)) {
    const Table table = read_square_matrix(source, options.table, remarks);
    problem = problem_over(table.columns, table.unused, options, on_model);
    set_data_from_matrix(problem, table.values, source, options.data, remarks);
  } else {
    TableReader reader(source, options.table, TableKind::kObservations, MissingCells::kAllow,
                       remarks);
    check_variable_count(count(reader.columns()), reader.name());
    problem = problem_over(reader.columns(), reader.unused_columns(), options, on_model);
    set_data_from_rows(problem, reader, options.data, remarks);
  }
  if (problem.variables.size() < 2) {
    throw InputError(fmt::format("{} has only the column {}, and a graph needs two or more",
                                 source_name(source), in_quotes(problem.variables.front())));
  }
  remarks.notes.insert(remarks.notes.end(), on_model.notes.begin(), on_model.notes.end());
  remarks.warnings.insert(remarks.warnings.end(), on_model.warnings.begin(),
                          on_model.warnings.end());
  validate(problem);
  return problem;
}

}  // namespace blockggm
