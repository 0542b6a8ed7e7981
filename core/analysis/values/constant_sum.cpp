#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/analysis/values/checks.hpp"
#include "core/base/words.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

/// The columns from `first` up to `end`, and their sum.
struct ColumnRun {
  int first = 0;
  int end = 0;
  double mean = 0;
  /// The sum's standard deviation, over what it would be if the columns were independent.
  double ratio = 1;
  bool is_rounding = false;  ///< Whether rounding the cells accounts for all of that.
  bool are_parts = true;     ///< Whether no cell is negative.

  int size() const { return end - first; }
};

/// One row in twenty may have a mistake in it, and the rest are compositions all the same.
void leave_out_odd_sums(std::vector<const PlacedRow*>& rows) {
  if (rows.size() < 20) return;
  std::vector<double> distances;
  distances.reserve(rows.size());
  for (const PlacedRow* row : rows)
    distances.push_back(std::accumulate(row->values.begin(), row->values.end(), 0.0));
  const double median = quantile(distances, 0.5);
  for (double& distance : distances) distance = std::abs(distance - median);
  const double most = quantile(distances, 0.95);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (distances[i] <= most) rows[kept++] = rows[i];
  }
  rows.resize(kept);
}

class SumSearch {
 public:
  explicit SumSearch(const ValueReview& review) {
    const int p = review.sketch.columns();
    std::vector<const PlacedRow*> rows;
    for (const PlacedRow& row : review.sketch.head()) {
      int j = 0;
      while (j < p && review.is_ordinary(row, j)) ++j;
      if (j == p) rows.push_back(&row);
    }
    leave_out_odd_sums(rows);
    cells_.resize(count(rows), p);
    for (int j = 0; j < p && !rows.empty(); ++j) {
      double unit = 1;
      for (int i = 0; i < count(rows); ++i) {
        cells_(i, j) = rows[i]->values[j];
        if (unit > 0) unit = std::min(unit, last_decimal_place(cells_(i, j)));
      }
      columns_.push_back(
          {cells_.col(j).mean(), 0, unit * unit / 12, cells_.col(j).minCoeff() >= 0});
      cells_.col(j).array() -= columns_.back().mean;
      columns_.back().squares = cells_.col(j).squaredNorm();
    }
  }

  int rows() const { return static_cast<int>(cells_.rows()); }

  /// Every run that starts at `first`, the shortest first.
  std::vector<ColumnRun> runs_from(int first) const {
    std::vector<ColumnRun> runs;
    ColumnRun run{first, first};
    Vector sums = Vector::Zero(rows());
    double squares = 0;
    double rounding = 0;
    while (run.end < count(columns_)) {
      const Column& column = columns_[run.end];
      sums += cells_.col(run.end++);
      squares += column.squares;
      rounding += column.rounding * rows();
      run.mean += column.mean;
      run.are_parts = run.are_parts && column.is_part;
      run.ratio = std::sqrt(sums.squaredNorm() / squares);
      run.is_rounding = sums.squaredNorm() <= 2 * rounding;
      runs.push_back(run);
    }
    return runs;
  }

 private:
  struct Column {
    double mean;
    double squares;
    double rounding;  // The variance that it adds to a cell.
    bool is_part;
  };

  Matrix cells_;  // Centred.
  std::vector<Column> columns_;
};

/// Few rows, or few columns, give a steady sum more readily by chance or by honest correlation.
bool is_steady_sum(const ColumnRun& run, int rows) {
  if (run.size() < 3) return run.ratio < 0.02;
  if (rows < 10 || !run.are_parts) return run.ratio < 0.05;
  return run.ratio < (run.is_rounding && rows >= 20 ? 0.4 : 0.15);
}

/// The stricter test for one of the many runs that are tried.
bool is_exact_sum(const ColumnRun& run) {
  return run.size() >= 3 && run.are_parts && run.ratio < (run.is_rounding ? 0.1 : 0.01);
}

std::optional<ColumnRun> find_steady_run(const SumSearch& search, int p) {
  if (search.rows() < 5) return std::nullopt;
  const std::vector<ColumnRun> leading = search.runs_from(0);
  const ColumnRun& whole = leading.back();
  std::optional<ColumnRun> best;
  if (is_steady_sum(whole, search.rows())) {
    // Several compositions, side by side, have a steady sum too.
    for (int size = 3; size + 3 <= p && search.rows() >= 20; ++size) {
      const ColumnRun& run = leading[size - 1];
      if (is_exact_sum(run) && run.mean < 0.9 * whole.mean) return run;
    }
    // So has one beside a measurement that varies little.
    if (whole.is_rounding || whole.ratio < 1e-6) return whole;
    best = whole;
  }
  if (search.rows() < 20) return best;
  const double most = best ? whole.ratio / 5 : 1;
  const int starts = std::clamp(50'000'000 / (p * search.rows()), 1, p);
  for (int first = 0; first < starts; ++first) {
    for (const ColumnRun& run : search.runs_from(first)) {
      if (!is_exact_sum(run) || run.ratio > most) continue;
      if (!best || run.ratio < best->ratio) best = run;
    }
  }
  return best;
}

}  // namespace

void check_constant_sum(ValueReview& review, bool are_one_composition) {
  const int p = review.sketch.columns();
  const std::optional<ColumnRun> run = find_steady_run(SumSearch(review), p);
  if (!run || (are_one_composition && (run->size() == p || !is_exact_sum(*run)))) return;
  const std::vector<std::string> names(review.names.begin() + run->first,
                                       review.names.begin() + run->end);
  const bool is_whole = run->size() == p;
  const bool is_composition = run->are_parts && run->size() > 2;
  const double total = run->are_parts ? run->mean : std::round(run->mean * 100) / 100 + 0.0;
  std::string sum =
      std::abs(total) < 999 ? fmt::format("{:.3g}", total) : fmt::format("{:.0f}", total);
  if (std::abs(total - 1) < 0.005) sum = "one";
  const char* remedy = "`drop` one of the columns";
  if (is_composition) {
    remedy = is_whole ? "for proportions or counts of a fixed total, `clr` takes centred log-ratios"
                      : "give these, and any other set of parts, to `composition=PATTERN`";
  } else if (is_whole && p > 2 && total == 0) {
    remedy = "if they are centred log-ratios, `clr` takes them as such";
  }
  review.findings.push_back(
      doubt("constant-sum",
            fmt::format(
                "{}: the rows sum to a constant, {}{}{}. That alone makes each of these variables "
                "depend on all the others",
                review.source, run->ratio < 1e-6 ? "" : "about ", sum,
                is_whole ? "" : ", over " + listed_in_quotes(names)),
            remedy, names));
}

}  // namespace blockggm
