#pragma once

#include <algorithm>

#include "core/analysis/result.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm::test {

/// The parameters of diaries. Those that are empty are absent.
struct DiaryTruth {
  Matrix within;
  Matrix between{};
  Matrix lags{};
  Matrix opening{};  ///< The precision of a day's first row.
  std::optional<double> tails{};
};

/// A table with its keys, which are those of the subject, the day and the time.
struct Diaries {
  Matrix rows;
  CovariateColumns keys{{"who", {}}, {"day", {}}, {"beep", {}}};
  CovariateColumns covariates{};

  Diaries(const DiaryTruth& truth, int subjects, int days, int beeps, Rng& rng)
      : rows(normal_rows(Eigen::Index{subjects} * days * beeps, truth.within, rng)) {
    const auto p = rows.cols();
    for (int i = 0; i < rows.rows(); ++i) {
      keys[0].cells.emplace_back(std::floor(1.0 * i / (days * beeps)));
      keys[1].cells.emplace_back(1.0 * (i / beeps % days));
      keys[2].cells.emplace_back(1.0 * (i % beeps));
      if (i % beeps == 0 && truth.opening.size() > 0)
        rows.row(i) = normal_rows(1, truth.opening, rng);
      if (truth.tails) rows.row(i) /= std::sqrt(2 * rng.gamma(*truth.tails / 2) / *truth.tails);
      if (i % beeps > 0 && truth.lags.size() > 0)
        rows.row(i) += multiply(rows.row(i - 1), truth.lags);
    }
    const Matrix means = truth.between.size() > 0 ? normal_rows(subjects, truth.between, rng)
                                                  : Matrix::Zero(subjects, p);
    for (int i = 0; i < rows.rows(); ++i) rows.row(i) += means.row(i / (days * beeps));
  }

  /// Leaves only these rows, in this order.
  void keep(const std::vector<int>& chosen) {
    rows = Matrix(rows(chosen, Eigen::seqN(0, rows.cols())));
    for (CovariateColumns* columns : {&keys, &covariates}) {
      for (CovariateColumn& column : *columns) column.cells = picked(column.cells, chosen);
    }
  }

  /// This must outlive it.
  ProblemSpec spec(int lags, const std::string& model = "gaussian") const {
    ProblemSpec made;
    made.variables = numbered_variables(static_cast<int>(rows.cols()));
    made.model = model;
    made.panel = {"who", "day", "beep", lags};
    made.keys = [this] { return keys; };
    if (!covariates.empty()) made.covariates = [this] { return covariates; };
    return made;
  }

  Problem problem(const ProblemSpec& given) const {
    Findings findings;
    return prepare(given, rows_of(rows), findings);
  }
};

/// Of one chain.
inline Result fit_briefly(const Problem& problem, int iterations, const Rng& rng = Rng(1)) {
  const Sampling sampling{.settings = {.burn_in = iterations / 4, .tallies_centralities = false},
                          .chains = 1,
                          .rule = {iterations}};
  return make_result(problem, run_chains(problem, sampling, rng), {}).value();
}

/// 1 where an edge or an arrow is selected.
inline Matrix selected_graph(const Result& result) {
  const BlockEvidence& edges = result.summary.edges();
  return edges.expand(edges.select(result.selection).present);
}

/// A precision matrix with this partial correlation between variables that are `step` apart.
inline Matrix banded_precision(int p, int step, double partial) {
  Matrix precision = Matrix::Identity(p, p);
  precision.diagonal(step).setConstant(-partial);
  precision.diagonal(-step).setConstant(-partial);
  return precision;
}

inline const Finding* finding_of(const Findings& findings, const std::string& code) {
  const auto found = std::ranges::find(findings, code, &Finding::code);
  return found == findings.end() ? nullptr : &*found;
}

}  // namespace blockggm::test
