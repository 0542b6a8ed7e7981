#include "io/report/pages/variable_estimates.hpp"

#include "io/hdf5/labelled.hpp"

namespace blockggm::report {

std::vector<VariableEstimates> read_variable_estimates(const hdf5::Group& summary,
                                                       const std::string& name) {
  if (!summary.has(name)) return {};
  const LabelledArray means = hdf5::read_labelled(summary, name);
  if (means.axes.size() != 2) throw InputError("the result's " + name + " is not a matrix");
  const auto read_end = [&](const std::string& end) {
    if (!summary.has(name + end)) return std::vector(means.values.size(), Estimate{}.lower);
    return summary.dataset(name + end)
        .read<double>({0, 0}, {means.axes[0].size(), means.axes[1].size()});
  };
  const std::vector<double> lower = read_end("_lower");
  const std::vector<double> upper = read_end("_upper");

  const bool is_by_row = means.axes[0].name == "variable";
  const std::vector<std::string>& variables = means.axes[is_by_row ? 0 : 1].labels;
  const std::vector<std::string>& quantities = means.axes[is_by_row ? 1 : 0].labels;
  std::vector<VariableEstimates> result(quantities.size());
  for (int k = 0; k < count(quantities); ++k) {
    result[k].name = quantities[k];
    for (int i = 0; i < count(variables); ++i) {
      const int at = is_by_row ? i * count(quantities) + k : k * count(variables) + i;
      result[k].by_variable.push_back({variables[i], means.values[at], lower[at], upper[at]});
    }
  }
  return result;
}

}  // namespace blockggm::report
