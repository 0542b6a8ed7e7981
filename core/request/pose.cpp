#include "core/request/pose.hpp"

#include "core/analysis/most_variable.hpp"
#include "core/analysis/panel/dates.hpp"
#include "core/analysis/transforms.hpp"
#include "core/base/numbers.hpp"
#include "core/request/grouping.hpp"
#include "core/request/long_table.hpp"
#include "core/request/parts.hpp"
#include "core/table/taxa.hpp"
#include "core/table/vocabulary.hpp"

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
  for (const char* name : {"covariates", "covariate-file", "long", "levels", "rank",
                           "min-prevalence", "log", "difference", "composition", "drop-repeated",
                           "subject", "day", "time", "lags", "trend", "band"}) {
    if (request.has(name))
      throw Refusal("needs-rows", "",
                    fmt::format("`{}` needs rows of observations, and a matrix has none", name));
  }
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
                        const VariableChoice& choice, int wanted, Findings& findings) {
  std::vector<FittedSpread> spreads(positions.size(), choice.spread);
  std::int64_t rows = 0;
  const RowSource next = table.rows(positions);
  for (std::span<const double> row = next(); !row.empty(); row = next()) {
    rows += is_empty_row(row) ? 0 : 1;
    for (int j = 0; j < count(row); ++j) spreads[j].add(row[j]);
  }
  keep_if(positions, variables, [leaders = most_variable(spreads, rows, wanted)](int place) {
    return std::ranges::binary_search(leaders, place);
  });
  findings.push_back(
      note("most-variable", fmt::format("{}: kept the {} of the largest variance", table.name(),
                                        counted(count(positions), "variable"))));
}

void keep_prevalent(DataTable& table, TableVariables& variables, std::vector<int>& positions,
                    const VariableChoice& choice) {
  std::vector<double> present(positions.size());
  double rows = 0;
  const RowSource next = table.rows(positions);
  for (std::span<const double> row = next(); !row.empty(); row = next()) {
    rows += is_empty_row(row) ? 0 : 1;
    for (int j = 0; j < count(row); ++j) present[j] += is_present(row[j]) ? 1 : 0;
  }
  keep_if(positions, variables, [&](int place) {
    return choice.is_prevalent(variables.labels[positions[place]], present[place] / rows);
  });
}

/// Doubts what the names say against the way in which the table is read.
void review_names(const Request& request, const TableVariables& variables,
                  const std::vector<int>& kept, const std::string& source, Findings& findings) {
  if (!variables.sign_of_variables_in_rows.empty() && !request.has("groups")) {
    findings.push_back(
        doubt("variables-in-rows",
              fmt::format("{} is read with its rows as the observations, but {}", source,
                          variables.sign_of_variables_in_rows),
              "give `transpose` if the rows are the variables, or `no-transpose` if not"));
  }
  if (const auto measures = measures_among(variables.observations); !measures.empty()) {
    findings.push_back(
        doubt("several-measures",
              fmt::format(
                  "{} has several measures of each sample, and each is read as an observation: {}",
                  source, listed_in_quotes(measures)),
              "give one of those patterns to `select`, with `log` for intensities"));
  }
  check_nested_taxa(picked(variables.labels, kept), source, findings);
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

PanelSpec panel_of(const Request& request) {
  auto panel = request.filled<PanelSpec>();
  const auto column = [&](const char* name) {
    return request.has(name) ? request[name].label() : "";
  };
  panel.subject = column("subject");
  panel.day = column("day");
  panel.time = column("time");
  if (const auto repeated = repeated_among(panel.keys()); !repeated.empty()) {
    throw Refusal("bad-setting", "column " + in_quotes(repeated.front()) + " is named twice",
                  "`subject`, `day` and `time` each need a column of their own");
  }
  if (panel.keys().size() != key_arguments(request).size())
    throw Refusal("bad-setting", "", "`subject`, `day` and `time` each take a column's name");
  if (!panel.keys().empty() && request.either("transpose") == true)
    throw Refusal("bad-setting", "", "`subject`, `day` and `time` do not go with `transpose`");
  if (request.has("band") && !(panel.band = band_in(text_of(*request["band"].value)))) {
    request["band"].expect(
        "auto, or two frequencies from 0 to 0.5 cycles a row with the lower first", "bad-setting");
  }
  return panel;
}

/// Doubts rows that are named by dates, and are not in their order. Only lags tell which way time
/// runs.
void review_order(const DataTable& table, bool has_lags, Findings& findings) {
  const std::vector<std::string> labels = table.row_labels();
  std::ptrdiff_t in_order = 0;
  for (const std::vector<double>& times : readings_as_dates(labels)) {
    in_order = std::max(in_order, std::ranges::is_sorted_until(times) - times.begin());
    if (!has_lags && std::ranges::is_sorted(times, std::greater<>())) return;
  }
  if (in_order == 0 || in_order == std::ssize(labels)) return;
  findings.push_back(
      doubt("dates-out-of-order",
            fmt::format("{}: the row {} follows {}, but the rows are taken to be in order of time",
                        table.name(), in_quotes(labels[in_order]), in_quotes(labels[in_order - 1])),
            "sort them by their dates, as dates and not as text"));
}

PosedProblem pose_rows(Request& request, DataTable& table, Findings& findings) {
  const Grouping grouping(request, table, findings);
  const CompositionNames compositions(request);
  const PanelSpec panel = panel_of(request);
  const std::string rank = spell_rank(request.get<std::string>("rank")).value_or("");
  VariableChoice choice{[&](const std::string& name) {
                          return grouping.may_keep(name) &&
                                 (rank.empty() || suits_rank(name, rank));
                        },
                        request.get<std::optional<int>>("most-variable")};
  choice.spread.logs = request.has("log");
  choice.spread.differences = request.has("difference");
  std::vector<std::string> rare;
  if (request.has("min-prevalence")) {
    choice.is_prevalent = [&, least = request.get<double>("min-prevalence")](
                              const std::string& name, double share) {
      const bool is_kept = (share > 0 && share >= least) || !compositions.may_hold(name);
      if (!is_kept) rare.push_back(name);
      return is_kept;
    };
  }
  TableVariables variables = table.open(choice);
  findings.insert(findings.end(), variables.findings.begin(), variables.findings.end());
  if (!rank.empty()) {
    std::vector<std::string> all = variables.labels;
    all.insert(all.end(), variables.unused.begin(), variables.unused.end());
    require_rank(all, rank, table.name());
  }
  if (request.has("groups")) refuse_groups_of_rows(table, variables, grouping);

  std::vector<int> kept = counting(count(variables.labels));
  keep_if(kept, variables, [&](int j) { return choice.is_wanted(variables.labels[j]); });
  if (choice.is_prevalent && !kept.empty()) keep_prevalent(table, variables, kept, choice);
  if (!rare.empty()) {
    findings.push_back(
        note("rare-variables",
             fmt::format("{}: left out {} for being zero or missing too often: {}", table.name(),
                         counted(count(rare), "variable"), listed_in_quotes(rare))));
    if (kept.empty()) request["min-prevalence"].fail("no variable is present so often");
  }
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
    keep_most_variable(table, variables, kept, choice, *choice.most_variable, findings);
  check_variable_count(count(kept), table.name(), table.most_variables);
  std::optional<Partition> groups = group_variables(grouping, variables, kept);
  review_names(request, variables, kept, table.name(), findings);

  Spec spec = spec_over(request, table, table.distinct_names(kept), std::move(groups), findings);
  spec.problem.places = table.places();
  spec.problem.compositions = compositions.among(spec.problem.variables, variables.unused);
  if (request.has("covariates") || request.has("covariate-file"))
    spec.problem.covariates = [&request, &table] { return covariates_of(request, table); };
  spec.problem.panel = panel;
  spec.problem.keys = [&table] { return table.keys(); };
  if (!needs_time_order(request)) return {std::move(spec), table.rows(kept)};
  const bool has_lags = spec.problem.panel.lags > 0;
  return {std::move(spec), [&table, &findings, has_lags, next = table.rows(kept)] {
            const std::span<const double> row = next();
            if (row.empty()) review_order(table, has_lags, findings);
            return row;
          }};
}

}  // namespace

PosedProblem pose(Request& request, DataTable& table, Findings& findings) {
  if (request.has("n")) return pose_matrix(request, table, findings);
  if (!request.has("long")) return pose_rows(request, table, findings);
  const std::shared_ptr<DataTable> wide = widened(table, request, findings);
  PosedProblem posed = pose_rows(request, *wide, findings);
  // The rows keep their table alive.
  posed.data =
      RowSource([wide, rows = std::get<RowSource>(std::move(posed.data))] { return rows(); });
  return posed;
}

}  // namespace blockggm
