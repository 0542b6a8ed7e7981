#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/row_moments.hpp"
#include "drivers/input/column_census.hpp"
#include "drivers/input/data.hpp"
#include "drivers/input/gaussian_checks.hpp"

namespace blockggm {
namespace {

/// Keeps the rows of a table for as long as it could be a symmetric matrix.
class SymmetryWatch {
 public:
  explicit SymmetryWatch(int columns) : columns_(columns) {}

  void add(std::span<const double> row) {
    if (!is_possible_) return;
    const int i = rows_++;
    for (int j = 0; j < i && is_possible_; ++j) {
      is_possible_ =
          i < columns_ && std::abs(row[j] - kept_[j][i]) <= 1e-5 * std::abs(row[j]) + 1e-12;
    }
    if (is_possible_) kept_.emplace_back(row.begin(), row.end());
  }

  bool is_symmetric() const { return is_possible_ && rows_ == columns_ && columns_ > 1; }

 private:
  int columns_;
  int rows_ = 0;
  bool is_possible_ = true;
  std::vector<std::vector<double>> kept_;
};

/// What one pass over the rows gathers.
struct GatheredRows {
  ColumnCensus census;
  RowMoments complete;
  RowStore kept;  // All the rows used by the copula, and otherwise the incomplete ones.
  std::int64_t incomplete = 0;
};

GatheredRows gather_rows(TableReader& reader, const DataOptions& options, Remarks& remarks) {
  const int p = count(reader.columns());
  GatheredRows rows{{reader.name(), reader.columns()}, RowMoments(p), {reader.name(), p}};
  SymmetryWatch symmetry(p);
  const bool keeps_all = options.model == "copula";
  while (reader.next()) {
    const std::span<const double> row = reader.row();
    const bool has_gap =
        std::any_of(row.begin(), row.end(), [](double x) { return std::isnan(x); });
    const bool is_used = !has_gap || !options.drop_incomplete;
    rows.census.add(row, is_used);
    symmetry.add(row);
    rows.incomplete += has_gap ? 1 : 0;
    if (!has_gap) rows.complete.add(row);
    if (is_used && (has_gap || keeps_all)) rows.kept.add(row);
  }
  if (symmetry.is_symmetric()) {
    remarks.warnings.push_back(reader.name() +
                               " is square and symmetric, yet is read as observations; if it is a "
                               "matrix, give --scatter, --covariance or --correlation, with --n");
  }
  return rows;
}

void remark_on_gaps(const GatheredRows& rows, const DataOptions& options, Remarks& remarks) {
  if (rows.incomplete == 0) return;
  remarks.notes.push_back(rows.census.missing_cells());
  const std::string incomplete = fmt::format("{} of {}", counted(rows.incomplete, "incomplete row"),
                                             rows.incomplete + rows.complete.rows());
  remarks.notes.push_back(
      options.drop_incomplete
          ? "dropped " + incomplete
          : "the cells of " + incomplete +
                " are imputed, as missing at random; --drop-incomplete leaves those rows out");
}

std::string describe_preparation(const DataOptions& options) {
  if (options.model == "copula") return "copula model, which uses only the ranks in each column";
  return fmt::format("Gaussian model, {}centred, {}scaled", options.center ? "" : "not ",
                     options.scale ? "" : "not ");
}

void set_incomplete_data(Problem& problem, GatheredRows& rows, const DataOptions& options,
                         Remarks& remarks) {
  IncompleteData data{static_cast<double>(rows.complete.rows()), rows.complete.mean(),
                      rows.complete.data(true).scatter, rows.kept.take(), options.center};
  IncompleteData scaled = data;
  const Vector deviations = standardise(scaled);
  const double n = data.complete_count + static_cast<double>(data.rows.rows());
  problem.scale = options.scale ? deviations : Vector::Ones(deviations.size());
  warn_if_prior_is_out_of_scale(problem, deviations.cwiseQuotient(problem.scale).cwiseAbs2(), n,
                                remarks);
  problem.observations = options.scale ? std::move(scaled) : std::move(data);
}

}  // namespace

void set_data_from_rows(Problem& problem, TableReader& reader, const DataOptions& options,
                        Remarks& remarks) {
  GatheredRows rows = gather_rows(reader, options, remarks);
  rows.census.refuse_empty();
  remark_on_gaps(rows, options, remarks);
  const std::int64_t n = options.drop_incomplete ? rows.complete.rows() : reader.rows();
  const int p = count(problem.variables);
  if (n < 2) {
    throw InputError(fmt::format("{} has {}, and at least 2 are needed", reader.name(),
                                 counted(n, options.drop_incomplete ? "complete row" : "row")));
  }
  rows.census.refuse_constant();
  remarks.notes.push_back(fmt::format("n = {}, p = {}; {}", n, p, describe_preparation(options)));
  if (n < p) {
    remarks.notes.emplace_back(
        "there are fewer observations (rows) than variables (columns), so the prior weighs "
        "heavily");
  }
  const bool is_copula = options.model == "copula";
  if (!is_copula) {
    rows.census.refuse_extreme();
    rows.census.warn_if_discrete(remarks);
  }
  if (!is_copula && n == rows.complete.rows()) {
    set_gaussian_data(problem, rows.complete.data(options.center), options.scale, remarks);
    return;
  }
  // A few complete rows among many can be collinear by chance.
  if (rows.complete.rows() >= std::min<std::int64_t>(n / 2 + 1, 50)) {
    warn_if_collinear(rows.complete.data(true), problem.variables, remarks);
  }
  if (is_copula) {
    problem.observations = make_copula_data(rows.kept.take());
    problem.scale = Vector::Ones(p);
  } else {
    set_incomplete_data(problem, rows, options, remarks);
  }
}

}  // namespace blockggm
