#pragma once

#include <string>
#include <vector>

#include "core/posterior/selection.hpp"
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

/// Puts find_faults() into words. A fit that has not converged is also told how much of the graph
/// that `selection` chooses it can rely on.
Verdict judge_convergence(const PosteriorSummary& summary, FitOrigin origin = FitOrigin::kAlone,
                          const Selection& selection = {});

}  // namespace blockggm
