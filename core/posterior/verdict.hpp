#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/posterior/selection.hpp"
#include "core/posterior/summary.hpp"

namespace blockggm {

/// Whether a fit's numbers can be trusted, in plain sentences.
struct Verdict {
  bool converged = false;
  std::vector<std::string> findings;  ///< What is wrong or, if nothing is, the evidence for that.
  std::string advice;                 ///< What to do next, as Finding::remedy until in_words().
  /// What is wrong with the data, however well the chains ran. in_words() makes each a sentence.
  Findings doubts{};

  /// The same with the doubts among `found`, and with advice that heeds them and the warnings.
  Verdict heeding(Findings found) const;
  Verdict in_words(Wording wording) const;
  /// All its sentences, with `between` after each finding.
  std::string text(const std::string& between) const;
};

/// Puts find_faults() into words. A fit that has not converged is also told how much of the graph
/// that `selection` chooses it can rely on.
Verdict judge_convergence(const PosteriorSummary& summary, const Selection& selection = {});
/// The same for all the networks of a fit. The advice is that for the one that fares worst.
Verdict judge_networks(const std::vector<const PosteriorSummary*>& networks,
                       const Selection& selection);

/// The verdict on a whole study. `converged` has 1, 0 or NaN for each method and replicate, as its
/// fit passed, failed or is missing, and `name` gives the name of such a fit.
Verdict judge_study(const Matrix& converged, bool is_finished,
                    const std::function<std::string(int method, int replicate)>& name);

}  // namespace blockggm
