#pragma once

#include <string>
#include <vector>

#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// Tukey's box plots, one for each of `names`: the quartiles, whiskers to the last values within
/// 1.5 times the box's length, and points beyond them.
Svg box_plot(const std::string& title, const std::vector<std::string>& names,
             const std::vector<std::vector<double>>& samples);

}  // namespace blockggm::report
