#pragma once

#include <string>
#include <vector>

#include "drivers/cli/options.hpp"
#include "drivers/input/problem.hpp"

namespace blockggm {

/// All the input of `smooth`.
struct CurveInputOptions {
  TableOptions table;
  GroupOptions groups;
  PriorOptions prior;
  CurvePriors curve_priors;
  int basis = 40;                      ///< --basis
  int order = 3;                       ///< --order
  std::string grid;                    ///< --grid
  std::vector<std::string> intervals;  ///< --group-intervals
  std::string graph;                   ///< --graph: "empty", "full" or a file.
};

void add_curve_options(Options& options, CurveInputOptions& curves);

/// Reads the curves at `source`, one a row unless it is transposed, with the files that the options
/// name, and returns the validated problem. Its variables are the spline coefficients, named by
/// their bands.
Problem read_curve_problem(const std::string& source, const CurveInputOptions& options,
                           Remarks& remarks);

}  // namespace blockggm
