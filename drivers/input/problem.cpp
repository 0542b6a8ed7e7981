#include "drivers/input/problem.hpp"

#include <fmt/format.h>

#include "drivers/cli/notices.hpp"
#include "drivers/input/exclusive.hpp"
#include "io/table/reader.hpp"

namespace blockggm {
namespace {

bool is_matrix_input(const DataOptions& data) {
  return data.scatter || data.covariance || data.correlation;
}

void check_data_options(const DataOptions& data) {
  require_at_most_one({{"--scatter", data.scatter},
                       {"--covariance", data.covariance},
                       {"--correlation", data.correlation}});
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

/// All but the data, so that a fault in the groups or priors shows before a long read.
ProblemSpec spec_over(const std::string& source, const std::vector<std::string>& variables,
                      const std::vector<std::string>& unused, const InputOptions& options,
                      Remarks& remarks) {
  ProblemSpec spec;
  spec.source = source;
  spec.variables = variables;
  spec.model = options.data.model;
  spec.preparation = options.data.preparation;
  spec.most_cells_kept = kMaxCellsInMemory;
  set_priors(spec, make_partition(options.groups, variables, options.table, remarks, unused),
             options.prior, options.table, remarks);
  return spec;
}

SummaryMatrix::Form matrix_form(const DataOptions& data) {
  if (data.scatter) return SummaryMatrix::Form::kScatter;
  return data.covariance ? SummaryMatrix::Form::kCovariance : SummaryMatrix::Form::kCorrelation;
}

}  // namespace

Problem prepare_with_remarks(const ProblemSpec& spec, Data data, Remarks& remarks) {
  Findings findings;
  try {
    Problem problem = prepare(spec, std::move(data), findings);
    add_findings(remarks, findings);
    return problem;
  } catch (const InputError&) {
    add_findings(remarks, findings);
    throw;
  }
}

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
    problem = prepare_with_remarks(
        spec_over(source_name(source), table.columns, table.unused, options, on_model),
        SummaryMatrix{matrix_form(options.data), symmetrised(table.values, source),
                      options.data.n.value_or(0)},
        remarks);
  } else {
    TableReader reader(source, options.table, TableKind::kObservations, MissingCells::kAllow,
                       remarks);
    check_variable_count(count(reader.columns()), reader.name());
    problem = prepare_with_remarks(
        spec_over(reader.name(), reader.columns(), reader.unused_columns(), options, on_model),
        [&reader] { return reader.next() ? reader.row() : std::span<const double>(); }, remarks);
  }
  remarks.notes.insert(remarks.notes.end(), on_model.notes.begin(), on_model.notes.end());
  remarks.warnings.insert(remarks.warnings.end(), on_model.warnings.begin(),
                          on_model.warnings.end());
  return problem;
}

}  // namespace blockggm
