#pragma once

#include <string>
#include <vector>

#include "core/posterior/summary.hpp"

namespace blockggm {

/// Whether a fit's numbers can be trusted, in plain sentences.
struct Verdict {
  bool converged = false;
  std::vector<std::string> findings;  ///< What is wrong or, if nothing is, the evidence for that.
  std::string advice;                 ///< What to do next.
};

/// Where a fit came from, which decides how its settings are changed.
enum class FitOrigin { kAlone, kStudy };

/// A fit has converged unless one of these holds (docs/diagnostics.md gives the reasons):
///  - a block's Monte Carlo error is above 0.015, or so many are near it that two seeds are apt to
///    differ by 0.05 on one of them;
///  - a trace that is not nearly constant has an R-hat above 1.05 or an ESS below 100;
///  - there are fewer than 100 iterations to a chain;
///  - birth-death's waiting times vary so much that they bias it;
///  - the running covariance lost its accuracy.
Verdict judge_convergence(const PosteriorSummary& summary, FitOrigin origin = FitOrigin::kAlone);

}  // namespace blockggm
