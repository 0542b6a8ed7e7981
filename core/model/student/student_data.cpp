#include <algorithm>

#include "core/model/data_checks.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

// An outlier would inflate a standard deviation, and so change what the prior says of all the rest.
void prepare_student(GatheredRows& rows, const Preparation& preparation, Problem& problem,
                     Findings& findings) {
  StudentData data{std::move(rows.kept), {}};
  const auto n = static_cast<double>(data.rows.rows());
  check_collinearity(rows.complete, n, problem.variables, findings);
  Vector variances(data.rows.cols());
  if (problem.covariates) remove_effects(data.rows, true, problem);
  const bool has_mean = preparation.center && !problem.covariates;
  if (has_mean) data.origin.setZero(data.rows.cols());
  for (int j = 0; j < data.rows.cols(); ++j) {
    std::vector<double> observed(data.rows.col(j).begin(), data.rows.col(j).end());
    std::erase_if(observed, [](double value) { return std::isnan(value); });
    const double median = has_mean && !observed.empty() ? quantile(observed, 0.5) : 0;
    for (double& value : observed) value -= median;
    const double deviation = robust_deviation(std::move(observed));
    if (preparation.scale) problem.scale[j] = deviation;
    variances[j] = std::pow(deviation / problem.scale[j], 2);
    data.rows.col(j) = (data.rows.col(j).array() - median) / problem.scale[j];
    if (has_mean) data.origin[j] = median / problem.scale[j];
  }
  check_prior_scale(problem, variances, n, findings);
  problem.observations = std::move(data);
}

}  // namespace

double robust_deviation(std::vector<double> values) {
  constexpr double kNormalUpperQuartile = 0.6744897501960817;
  double squares = 0;
  for (double& value : values) {
    squares += value * value;
    value = std::abs(value);
  }
  if (!(squares > 0)) return 1;
  const double median = quantile(values, 0.5);
  return median > 0 ? median / kNormalUpperQuartile : std::sqrt(squares / count(values));
}

const RowModel StudentData::kRowModel{"student", "Student-t", "outliers and heavy tails",
                                      true,      false,       prepare_student};

}  // namespace blockggm
