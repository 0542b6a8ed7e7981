#include "drivers/input/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"
#include "drivers/input/exclusive.hpp"
#include "drivers/input/table_rows.hpp"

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
  if (data.most_variable &&
      (is_matrix_input(data) || *data.most_variable < 2 || *data.most_variable > kMaxVariables)) {
    throw InputError(fmt::format(
        "--most-variable takes 2 to {} variables of a table of observations", kMaxVariables));
  }
}

/// All but the data, so that a fault in the groups or priors shows before a long read.
ProblemSpec spec_over(const std::string& source, const std::vector<std::string>& variables,
                      const Partition& groups, const InputOptions& options, Remarks& remarks) {
  ProblemSpec spec;
  spec.source = source;
  spec.variables = variables;
  spec.model = options.data.model;
  spec.preparation = options.data.preparation;
  spec.log_ratios = options.data.log_ratios;
  spec.nearest_correlation = options.data.nearest_correlation;
  spec.most_cells_kept = kMaxCellsInMemory;
  set_priors(spec, groups, options.prior, options.table, remarks);
  return spec;
}

SummaryMatrix::Form matrix_form(const DataOptions& data) {
  if (data.scatter) return SummaryMatrix::Form::kScatter;
  return data.covariance ? SummaryMatrix::Form::kCovariance : SummaryMatrix::Form::kCorrelation;
}

Problem problem_of_matrix(const std::string& source, const InputOptions& options,
                          const Grouping& grouping, Remarks& remarks, Remarks& on_model) {
  if (options.covariates.resolved().is_given())
    throw InputError("--covariates needs rows of observations, and a matrix has none");
  const Table table = read_square_matrix(
      source, options.table, remarks, options.data.correlation ? Diagonal::kOnes : Diagonal::kAny);
  const auto [kept, groups] = grouping.apply(table.columns, table.unused, on_model);
  std::vector<std::string> variables;
  variables.reserve(kept.size());
  for (const int j : kept) variables.push_back(table.columns[j]);
  const ProblemSpec spec = spec_over(source_name(source), variables, groups, options, on_model);
  return prepare_with_remarks(
      spec,
      SummaryMatrix{matrix_form(options.data), symmetrised(table.values, source)(kept, kept),
                    options.data.n.value_or(0)},
      remarks);
}

/// Groups that name no column may name the rows, and it is worth reading on to find out.
void refuse_groups_of_rows(TableReader& reader, const Grouping& grouping) {
  const auto is_listed = [&](const std::string& name) {
    return !is_any_number(name) && grouping.may_list(name);
  };
  if (!grouping.has_file() || reader.is_transposed() || !reader.has_row_names() ||
      std::ranges::any_of(reader.columns(),
                          [&](const std::string& name) { return grouping.may_list(name); })) {
    return;
  }
  const bool are_features = !reader.plan().sign_of_variables_in_rows.empty();
  while (reader.next()) {
    if (!is_listed(reader.row_name()) && !(are_features && grouping.may_list(reader.row_name())))
      continue;
    throw InputError(
        fmt::format("the groups name no column of {}, but they name its rows, such as {}; give "
                    "--transpose, which "
                    "reads the rows as the variables",
                    reader.name(), in_quotes(reader.row_name())));
  }
}

Problem problem_of_rows(const std::string& source, const InputOptions& options,
                        const Grouping& grouping, Remarks& remarks, Remarks& on_model) {
  const CovariateOptions covariates = options.covariates.resolved();
  TableOptions form = options.table;
  if (covariates.file.empty()) form.covariates = covariates.names;
  TableReader reader(source, form, TableKind::kObservations, MissingCells::kAllow, remarks);
  auto read_covariates = covariate_source(covariates, form, reader, remarks);
  refuse_groups_of_rows(reader, grouping);
  TableRows table = read_rows(
      reader, {std::bind_front(&Grouping::may_keep, &grouping), options.data.most_variable},
      remarks);
  if (table.labels.empty()) {
    grouping.check_sets(table.unused);
    throw InputError(
        fmt::format("none of the variables of {} is left to fit; they are {}{}", reader.name(),
                    listed_in_quotes(table.unused),
                    reader.is_transposed()
                        ? ". If the groups use the names in another column, give --label-column"
                        : ""));
  }
  check_variable_count(count(table.labels), reader.name());
  auto [kept, groups] = grouping.apply(table.labels, table.unused, on_model);
  table.keep(kept);
  const std::vector<std::string> variables =
      reader.is_transposed()
          ? distinct_labels(table.labels, table.lines, options.table.row_names == true,
                            reader.name(), remarks)
          : table.labels;
  if (groups.group_names() == table.labels) groups = Partition::from_labels(variables);
  ProblemSpec spec = spec_over(reader.name(), variables, groups, options, on_model);
  spec.places = table.places;
  spec.covariates = std::move(read_covariates);
  if (const std::string& sign = reader.plan().sign_of_variables_in_rows;
      !sign.empty() && !grouping.has_file()) {
    spec.doubts.push_back(
        doubt("variables-in-rows",
              reader.name() + " is read with its rows as the observations, but " + sign,
              "give `transpose` if the rows are the variables, or `no-transpose` if not"));
  }
  if (options.on_rows) options.on_rows(spec, table.rows);
  return prepare_with_remarks(spec, std::move(table.rows), remarks);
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
                       {"--covariate-file -", options.covariates.file == "-"},
                       {"--theta-file -", options.prior.theta_file == "-"},
                       {"--inverse-scale -", options.prior.inverse_scale == "-"}});
  Remarks on_model;  // Told after the remarks on the data, which come to light later.
  const Grouping grouping(options.groups, options.table, on_model);
  Problem problem = is_matrix_input(options.data)
                        ? problem_of_matrix(source, options, grouping, remarks, on_model)
                        : problem_of_rows(source, options, grouping, remarks, on_model);
  remarks.notes.insert(remarks.notes.end(), on_model.notes.begin(), on_model.notes.end());
  remarks.warnings.insert(remarks.warnings.end(), on_model.warnings.begin(),
                          on_model.warnings.end());
  return problem;
}

}  // namespace blockggm
