#pragma once

#include <string>
#include <vector>

#include "io/hdf5/file.hpp"
#include "io/report/figures/interval_plot.hpp"

namespace blockggm::report {

/// One quantity, such as a measure of centrality or a covariate's effect, for every variable.
struct VariableEstimates {
  std::string name;
  std::vector<Estimate> by_variable;  ///< Named after the variables, and in their order.
};

/// Reads the array `name` of `summary`, one of whose two axes is `variable`, with `name`_lower and
/// `name`_upper if they are there. Empty if there is no such array.
std::vector<VariableEstimates> read_variable_estimates(const hdf5::Group& summary,
                                                       const std::string& name);

}  // namespace blockggm::report
