#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/analysis/column_census.hpp"
#include "core/analysis/from_series.hpp"
#include "core/analysis/panel/signs.hpp"
#include "core/analysis/prepare.hpp"
#include "core/analysis/transforms.hpp"
#include "core/analysis/values/checks.hpp"
#include "core/base/row_store.hpp"
#include "core/base/words.hpp"
#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

/// Of a very wide table it sees only a corner.
bool is_symmetric(const TableSketch& sketch) {
  if (sketch.rows() != sketch.columns() || sketch.rows() < 2) return false;
  const std::vector<PlacedRow>& rows = sketch.head();
  for (int i = 0; i < count(rows); ++i) {
    for (int j = 0; j < i; ++j) {
      const double cell = rows[i].values[j];
      if (!(std::abs(cell - rows[j].values[i]) <= 1e-5 * std::abs(cell) + 1e-12)) return false;
    }
  }
  return true;
}

void remark_on_gaps(const ColumnCensus& census, std::int64_t incomplete, std::int64_t rows,
                    bool are_dropped, Findings& findings) {
  if (incomplete == 0) return;
  findings.push_back(note("missing-cells", census.missing_cells()));
  const std::string share = fmt::format("{} of {}", counted(incomplete, "incomplete row"), rows);
  findings.push_back(are_dropped
                         ? note("dropped-rows", "dropped " + share)
                         : note("imputed-cells",
                                "the cells of " + share + " are imputed, as missing at random",
                                "`drop-incomplete` leaves those rows out"));
}

/// Of columns that no row has together. `rows` are all that there are.
void remark_on_unpaired(const Matrix& rows, const std::vector<std::string>& names,
                        Findings& findings) {
  constexpr int kMostNamed = 5;
  const Matrix together = scatter_of((!rows.array().isNaN()).cast<double>().matrix());
  std::int64_t pairs = 0;
  std::vector<std::string> named;
  for (int i = 0; i < count(names); ++i) {
    for (int j = i + 1; j < count(names); ++j) {
      if (together(j, i) == 0 && ++pairs <= kMostNamed)
        named.push_back(in_quotes(names[i]) + " and " + in_quotes(names[j]));
    }
  }
  if (pairs == 0) return;
  findings.push_back(
      note("never-together",
           fmt::format("{} of columns {} never observed together, so the data say next to nothing "
                       "of an edge there: {}{}",
                       counted(pairs, "pair"), pairs == 1 ? "is" : "are", listed(named),
                       pairs > kMostNamed ? " and more" : "")));
}

/// Dropping a part of a constant sum, or a taxon that holds others, would end the doubt about that
/// column and leave a wrong graph.
void leave_sums_to_their_own_doubt(Findings& findings) {
  if (std::ranges::count(findings, "nested-taxa", &Finding::code) > 0)
    std::erase_if(findings, [](const Finding& found) { return found.code == "collinear-column"; });
  const auto sum = std::ranges::find(findings, "constant-sum", &Finding::code);
  if (sum == findings.end()) return;
  const std::vector<std::string> parts = sum->variables;
  const auto echo = std::ranges::find_if(findings, [&](const Finding& finding) {
    return finding.code == "collinear-column" && !finding.variables.empty() &&
           std::ranges::count(parts, finding.variables.front()) > 0;
  });
  if (echo != findings.end()) findings.erase(echo);
}

void remark_on_size(std::int64_t n, int p, const RowModel& model, const Preparation& preparation,
                    Findings& findings) {
  const std::string how = model.uses_only_ranks
                              ? "which uses only the ranks in each column"
                              : fmt::format("{}centred, {}scaled", preparation.center ? "" : "not ",
                                            preparation.scale ? "" : "not ");
  findings.push_back(
      note("size", fmt::format("n = {}, p = {}; {} model, {}", n, p, model.title, how)));
  if (n >= p) return;
  findings.push_back(note("few-rows",
                          "there are fewer observations (rows) than variables (columns), so the "
                          "prior weighs heavily"));
}

/// Gives `problem` its covariates, and takes them out of `rows` unless only their ranks count.
/// Returns a sketch of the residuals: rows that are sorted by batch or by age resemble their
/// neighbours only until they are adjusted.
TableSketch adjust(const UsedCovariates& used, const ProblemSpec& spec, const RowModel& model,
                   GatheredRows& rows, Problem& problem, Findings& findings) {
  const bool has_constant = spec.preparation.center || model.uses_only_ranks;
  Covariates& covariates = problem.covariates.emplace(
      make_covariates(used, has_constant, spec.preparation.absorbs_levels, findings));
  Matrix residuals = rows.kept;
  covariates.removed = covariates.remove_from(
      residuals, model.needs_all_rows && !model.uses_only_ranks, spec.variables);
  TableSketch sketch(residuals, [&](int row) { return used.rows[row]; });
  if (model.uses_only_ranks) {
    warn_of_separation(used, rows.kept, spec.variables, findings);
    covariates.removed.setZero();
  } else {
    rows.kept = std::move(residuals);
    rows.fitted = covariates.rank();
  }
  return sketch;
}

/// The mean correlation that adjusting for `covariates` gives to neighbours among independent rows.
/// It is −1/2 where they come in pairs that share a level.
double induced_correlation(const Covariates& covariates, int rows) {
  const Matrix& basis = covariates.basis;
  const Levels levels = covariates.levels();
  const Vector sizes = levels.sizes();
  double shared = basis.topRows(rows - 1).cwiseProduct(basis.bottomRows(rows - 1)).sum();
  for (int i = 1; i < count(levels.of_row); ++i) {
    const int level = levels.of_row[i];
    if (level >= 0 && level == levels.of_row[i - 1]) shared += 1 / sizes[level];
  }
  return -shared / (rows - covariates.rank());
}

/// For each variable, the first word of its name or, unless those make two or three sets, its
/// group.
std::vector<std::string> sets_of_parts(const ProblemSpec& spec) {
  std::vector<std::string> labels;
  for (const std::string& name : spec.variables)
    labels.push_back(
        name.substr(0, name.find_first_of(name.find("__") == 1 ? "|;." : "0123456789_.- ")));
  const std::set<std::string> distinct(labels.begin(), labels.end());
  if (!spec.groups || distinct.size() == 2 || distinct.size() == 3) return labels;
  for (int j = 0; j < count(labels); ++j) labels[j] = spec.groups->group_name_of(j);
  return labels;
}

bool is_one_composition(const ProblemSpec& spec) {
  return spec.log_ratios && spec.compositions.empty();
}

/// The rank that a filter takes away is not the fault of any column.
void leave_rank_to_the_band(Findings& findings) {
  if (std::ranges::count(findings, "filtered-series", &Finding::code) == 0) return;
  std::erase_if(findings, [](const Finding& finding) {
    return finding.code == "collinear-column" || finding.code == "constant-sum";
  });
}

/// Rows that are fitted as linked have their dependence checked where they are linked.
void review_values(const TableSketch& sketch, const TableSketch& residuals, double induced,
                   const CovariateColumns& covariates, const ProblemSpec& spec,
                   const RowModel& model, Findings& findings) {
  using Model = ValueReview::Model;
  const Model kind = model.uses_only_ranks  ? Model::kRanks
                     : model.needs_all_rows ? Model::kRobust
                                            : Model::kGaussian;
  ValueReview review{sketch, spec.source, spec.variables, *spec.places, kind, findings};
  check_for_stray_values(review);
  ValueReview in_order{residuals, spec.source, spec.variables, *spec.places, kind, findings};
  if (spec.panel.subject.empty()) check_identifiers(review, covariates);
  const bool are_series = (spec.differences && !spec.panel.band && check_differences(review)) ||
                          spec.panel.links_rows() || check_filtered_series(in_order) ||
                          check_serial_dependence(in_order, induced);
  if (!spec.log_ratios && spec.compositions.empty()) {
    check_constant_sum(review);
    // Among logs, a factor or a covariate can take the place of the total.
    const bool is_allowed_for = spec.logs && (spec.factors != 0 || spec.covariates);
    if (!spec.differences && !are_series && !is_allowed_for)
      check_varying_totals(review, spec.logs);
  } else if (model.needs_all_rows) {
    findings.push_back(doubt("constant-sum",
                             fmt::format("log-ratios sum to zero, which under the {} model makes "
                                         "each variable depend on all the others",
                                         model.title),
                             "`model=gaussian` allows for that"));
  }
  if (is_one_composition(spec)) check_separate_totals(review, sets_of_parts(spec));
}

/// Log-ratios no longer show which of their parts had a total of their own.
void review_parts(const TableSketch& parts, const ProblemSpec& spec, Findings& findings) {
  if (std::ranges::count(findings, "separate-totals", &Finding::code) > 0) return;
  ValueReview review{
      parts, spec.source, spec.variables, *spec.places, ValueReview::Model::kGaussian, findings};
  check_constant_sum(review, true);
}

}  // namespace

void set_data(const RowSource& rows, const ProblemSpec& spec, Problem& problem,
              Findings& findings) {
  const RowModel& model = find_row_model(spec.model);
  Preparation preparation = spec.preparation;
  const int p = count(spec.variables);
  RowMoments complete(p);
  RowStore kept(spec.source, p, spec.most_cells_kept);
  TableSketch sketch(p);
  std::optional<TableSketch> parts;
  if (is_one_composition(spec) && !preparation.is_lenient) parts.emplace(p);
  ColumnCensus census(spec.source, spec.variables, sketch);
  RowTransforms transforms(spec);
  std::int64_t given = 0;
  std::int64_t all = 0;
  std::optional<HeldRows> held;
  if (spec.covariates || spec.panel.is_given()) held.emplace(rows, spec, findings);
  const auto next = [&] { return held ? held->next() : rows(); };
  for (std::span<const double> row = next(); !row.empty(); row = next(), ++given) {
    const std::int64_t place = held ? held->place() : spec.places->of(given);
    if (held && held->follows_gap()) transforms.restart();
    if (preparation.skips_empty_rows() && is_empty_row(row)) census.add(row);
    if (parts && !is_empty_row(row)) parts->add(row, place);
    row = transforms.of(row, place);
    if (row.empty()) continue;
    ++all;
    const bool has_gap = std::ranges::any_of(row, [](double x) { return std::isnan(x); });
    const bool is_used = !has_gap || !preparation.drop_incomplete;
    census.add(row);
    if (is_used) sketch.add(row, place);
    if (!has_gap) complete.add(row);
    if (is_used && (has_gap || model.needs_all_rows || held)) kept.add(row);
    if (is_used && held) held->use();
  }

  const auto refuse = [&](const std::optional<Refusal>& refusal) {
    if (refusal && !preparation.is_lenient) throw Refusal(*refusal);
    if (refusal) findings.push_back(refusal->finding());
  };
  if (is_symmetric(sketch)) {
    findings.push_back(doubt(
        "looks-like-matrix", spec.source + " is square and symmetric, yet is read as observations",
        "if it is a matrix, give `scatter`, `covariance` or `correlation`, with `n`"));
  }
  transforms.remark_on_rows(findings);
  refuse(census.empty_columns());
  remark_on_gaps(census, all - complete.rows(), all, preparation.drop_incomplete, findings);
  const std::int64_t n = preparation.drop_incomplete ? complete.rows() : all;
  if (n < 2) {
    refuse(Refusal("too-few-rows",
                   fmt::format("{} has {}, and at least 2 are needed", spec.source,
                               counted(n, preparation.drop_incomplete ? "complete row" : "row"))));
  }
  transforms.remark(findings);
  refuse(census.constant_columns());
  remark_on_size(n, p, model, preparation, findings);
  if (!model.uses_only_ranks) {
    refuse(census.extreme_columns());
    census.warn_if_discrete(findings);
  }
  GatheredRows gathered{std::move(complete), kept.take()};
  if (!preparation.is_lenient) {
    if (gathered.complete.rows() == 0) remark_on_unpaired(gathered.kept, spec.variables, findings);
    preparation.rounding = sketch.rounding();
  }
  std::optional<TableSketch> residuals;
  const CovariateColumns none;
  const CovariateColumns& covariates = held ? held->used().columns : none;
  if (held && !covariates.empty() && !spec.panel.links_rows())
    residuals = adjust(held->used(), spec, model, gathered, problem, findings);
  if (!preparation.is_lenient) {
    const double induced = residuals && problem.covariates
                               ? induced_correlation(*problem.covariates, static_cast<int>(n))
                               : 0;
    review_values(sketch, residuals ? *residuals : sketch, induced, covariates, spec, model,
                  findings);
  }
  if (parts) review_parts(*parts, spec, findings);
  if (held && spec.panel.links_rows()) {
    set_series(std::move(gathered.kept), *held, spec, preparation, problem, findings);
  } else if (transforms.has_compositions() && !model.needs_all_rows) {
    Scatter data = reduce(gathered, true);
    transforms.restore_common_levels(data);
    problem.observations = prepare_scatter(std::move(data), preparation, problem, findings);
  } else {
    problem.observations = prepare_rows(model, gathered, preparation, problem, findings);
  }
  leave_rank_to_the_band(findings);
  leave_sums_to_their_own_doubt(findings);
  if (problem.covariates && std::holds_alternative<GaussianData>(problem.observations))
    problem.covariates->basis = Matrix();
}

}  // namespace blockggm
