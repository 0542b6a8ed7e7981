#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <variant>

#include "core/analysis/covariates/columns.hpp"
#include "core/analysis/panel/spec.hpp"
#include "core/analysis/values/row_places.hpp"
#include "core/model/problem.hpp"

// The one way from data to a Problem, for the program, studies and the library.

namespace blockggm {

/// All that a front end says of a problem, besides giving its data.
struct ProblemSpec {
  std::string source = "the table";  ///< What messages call the data.
  std::shared_ptr<const RowPlaces> places = std::make_shared<RowPlaces>();

  std::vector<std::string> variables;
  std::optional<Partition> groups;  ///< Without them each variable is its own.

  /// If there are covariates, gives them. It is called once, after the last row has been read.
  std::function<CovariateColumns()> covariates;

  std::optional<int> factors = 0;  ///< The number of hidden ones, or nothing if it is to be learnt.

  std::string model = row_models().front().name;
  Preparation preparation;
  bool log_ratios = false;           ///< Whether the rows are compositions, as for RowTransforms.
  bool nearest_correlation = false;  ///< Whether an indefinite matrix is repaired, not refused.
  std::size_t most_cells_kept = std::numeric_limits<std::size_t>::max();

  std::string block_prior = block_prior_kinds().front().name;
  /// With it the blocks are sparse, and `groups` are where chains start.
  std::optional<GroupLearning> learn_groups;
  std::optional<int> max_groups;
  GraphPrior theta;
  std::optional<BlockDensity> density;
  double shape = 3;
  Matrix inverse_scale;  ///< Empty for the identity.

  /// In place of `log_ratios`: the parts of each composition, in increasing order. None is in two.
  std::vector<std::vector<int>> compositions;
  bool logs = false;  ///< Whether the other variables are replaced by their logs.
  bool differences = false;
  bool drops_repeated_rows = false;

  PanelSpec panel;
  /// Gives the columns of PanelSpec::keys(), if there are any. It is called as `covariates` is.
  std::function<CovariateColumns()> keys;
};

/// Gives the next row, with NaN for a missing cell, and an empty one after the last.
using RowSource = std::function<std::span<const double>()>;
/// `table` must outlive the result.
RowSource rows_of(const Matrix& table);

/// A symmetric matrix that sums up `n` rows.
struct SummaryMatrix {
  enum class Form { kScatter, kCovariance, kCorrelation };

  Form form = Form::kScatter;
  Matrix values;
  double n = 0;
};

/// Rows are read once, and only those that the model needs one by one are kept. The variables of
/// curves are their spline coefficients.
using Data = std::variant<RowSource, SummaryMatrix, CurveData>;

/// Checks and prepares the data, and returns the validated problem, which takes all the `findings`
/// so far with it. Throws Refusal. `findings` then holds what was understood until then.
Problem prepare(const ProblemSpec& spec, Data data, Findings& findings);

// The parts of prepare(). The last two set the observations and the scale of what the first gives.
Problem problem_without_data(const ProblemSpec& spec);
void set_data(const RowSource& rows, const ProblemSpec& spec, Problem& problem, Findings& findings);
void set_data(const SummaryMatrix& matrix, const ProblemSpec& spec, Problem& problem,
              Findings& findings);

}  // namespace blockggm
