#include "core/request/pose.hpp"

#include "core/analysis/most_variable.hpp"
#include "core/base/numbers.hpp"
#include "core/request/grouping.hpp"

namespace blockggm {
namespace {

/// Moves the variables that are not kept among the unused ones.
template <class Predicate>
void keep_if(std::vector<int>& positions, TableVariables& variables, Predicate is_kept) {
  std::vector<int> kept;
  for (int place = 0; place < count(positions); ++place) {
    is_kept(place) ? kept.push_back(positions[place])
                   : variables.unused.push_back(variables.labels[positions[place]]);
  }
  positions = std::move(kept);
}

/// Also leaves in `positions` only those that no rule leaves out.
std::optional<Partition> group_variables(const Grouping& grouping, TableVariables& variables,
                                         std::vector<int>& positions) {
  std::vector<std::string> labels =
      grouping.labels(picked(variables.labels, positions), variables.unused);
  if (labels.empty()) return std::nullopt;
  keep_if(positions, variables, [&](int place) { return !labels[place].empty(); });
  std::erase(labels, "");
  return Partition::from_labels(labels);
}

PosedProblem pose_matrix(Request& request, DataTable& table, Findings& findings) {
  using Form = SummaryMatrix::Form;
  const Form form = request.has("scatter")      ? Form::kScatter
                    : request.has("covariance") ? Form::kCovariance
                                                : Form::kCorrelation;
  const auto n = request.get<double>("n");
  if (form != Form::kScatter && n < 2) request["n"].expect("at least 2", "bad-setting");
  if (request.has("covariates") || request.has("covariate-file"))
    throw Refusal("needs-rows", "",
                  "`covariates` needs rows of observations, and a matrix has none");
  const Grouping grouping(request, table, findings);
  const LabelledMatrix matrix = table.square();
  TableVariables variables{matrix.names(), table.unused_names()};
  std::vector<int> kept = counting(count(variables.labels));
  std::optional<Partition> groups = group_variables(grouping, variables, kept);
  return {spec_over(request, table, picked(variables.labels, kept), std::move(groups), findings),
          SummaryMatrix{form, matrix.symmetric()(kept, kept), n}};
}

/// Groups that name no column may name the rows, and it is worth reading on to find out.
void refuse_groups_of_rows(DataTable& table, const TableVariables& variables,
                           const Grouping& grouping) {
  const auto is_listed = std::bind_front(&Grouping::may_list, &grouping);
  if (variables.is_transposed || std::ranges::any_of(variables.labels, is_listed)) return;
  const auto row = table.find_row([&](const std::string& name) {
    return is_listed(name) &&
           (!unsigned_number<double>(name) || !variables.sign_of_variables_in_rows.empty());
  });
  if (!row) return;
  throw Refusal("bad-groups",
                fmt::format("the groups name no column of {}, but they name its rows, such as {}",
                            table.name(), in_quotes(*row)),
                "give `transpose`, which reads the rows as the variables");
}

void keep_most_variable(DataTable& table, TableVariables& variables, std::vector<int>& positions,
                        int wanted, Findings& findings) {
  std::vector<RunningSpread> spreads(positions.size());
  std::int64_t rows = 0;
  const RowSource next = table.rows(positions);
  for (std::span<const double> row = next(); !row.empty(); row = next(), ++rows) {
    for (int j = 0; j < count(row); ++j) spreads[j].add(row[j]);
  }
  keep_if(positions, variables, [leaders = most_variable(spreads, rows, wanted)](int place) {
    return std::ranges::binary_search(leaders, place);
  });
  findings.push_back(
      note("most-variable", fmt::format("{}: kept the {} of the largest variance", table.name(),
                                        counted(count(positions), "variable"))));
}

CovariateColumns covariates_of(const Request& request, DataTable& table) {
  CovariateColumns columns = table.covariates();
  std::vector<std::string> names;
  for (const CovariateColumn& column : columns) names.push_back(column.name);
  for (const std::string& name : request["categorical"].labels()) {
    const auto column = NameIndex(names).find(name);
    if (!column) {
      throw Refusal("bad-setting", in_quotes(name) + " is not a covariate",
                    "`categorical` takes some of the names in `covariates`");
    }
    columns[*column].is_categorical = true;
  }
  return columns;
}

}  // namespace

PosedProblem pose(Request& request, DataTable& table, Findings& findings) {
  if (request.has("n")) return pose_matrix(request, table, findings);
  const Grouping grouping(request, table, findings);
  const VariableChoice choice{std::bind_front(&Grouping::may_keep, &grouping),
                              request.get<std::optional<int>>("most-variable")};
  TableVariables variables = table.open(choice);
  if (request.has("groups")) refuse_groups_of_rows(table, variables, grouping);

  std::vector<int> kept = counting(count(variables.labels));
  keep_if(kept, variables, [&](int j) { return choice.is_wanted(variables.labels[j]); });
  if (kept.empty()) {
    grouping.labels({}, variables.unused);  // A misspelt set is the likelier cause.
    throw Refusal("bad-groups",
                  fmt::format("none of the variables of {} is left to fit; they are {}",
                              table.name(), listed_in_quotes(variables.unused)),
                  variables.is_transposed
                      ? "if the groups use the names in another column, give `label-column`"
                      : "");
  }
  if (choice.most_variable)
    keep_most_variable(table, variables, kept, *choice.most_variable, findings);
  check_variable_count(count(kept), table.name(), table.most_variables);
  std::optional<Partition> groups = group_variables(grouping, variables, kept);
  if (!variables.sign_of_variables_in_rows.empty() && !request.has("groups")) {
    findings.push_back(
        doubt("variables-in-rows",
              fmt::format("{} is read with its rows as the observations, but {}", table.name(),
                          variables.sign_of_variables_in_rows),
              "give `transpose` if the rows are the variables, or `no-transpose` if not"));
  }

  Spec spec = spec_over(request, table, table.distinct_names(kept), std::move(groups), findings);
  spec.problem.places = table.places();
  if (request.has("covariates") || request.has("covariate-file"))
    spec.problem.covariates = [&request, &table] { return covariates_of(request, table); };
  return {std::move(spec), table.rows(kept)};
}

}  // namespace blockggm
