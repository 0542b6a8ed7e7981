#include "core/model/student/student.hpp"
#include "core/posterior/diagnostics.hpp"
#include "core/rows/data_checks.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {

const RowModel StudentData::kRowModel{"student", "Student-t", "outliers and heavy tails", true,
                                      false};

// An outlier would inflate a standard deviation, and so change what the prior says of all the rest.
StudentData StudentData::prepare(GatheredRows& rows, const Preparation& preparation,
                                 RowFrame& frame, Findings& findings) {
  StudentData data{std::move(rows.kept), {}};
  const auto n = static_cast<double>(data.rows.rows());
  check_collinearity(rows.complete, n, frame.variables, findings);
  Vector variances(data.rows.cols());
  const bool has_mean = preparation.center && rows.fitted == 0;
  if (has_mean) data.origin.setZero(data.rows.cols());
  for (int j = 0; j < data.rows.cols(); ++j) {
    std::vector<double> observed(data.rows.col(j).begin(), data.rows.col(j).end());
    std::erase_if(observed, [](double value) { return std::isnan(value); });
    const double median = has_mean && !observed.empty() ? quantile(observed, 0.5) : 0;
    for (double& value : observed) value -= median;
    const double deviation = robust_deviation(std::move(observed));
    if (preparation.scale) frame.scale[j] = deviation;
    variances[j] = std::pow(deviation / frame.scale[j], 2);
    data.rows.col(j) = (data.rows.col(j).array() - median) / frame.scale[j];
    if (has_mean) data.origin[j] = median / frame.scale[j];
  }
  check_prior_scale(frame, variances, n, findings);
  return data;
}

}  // namespace blockggm
