#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/chain/output.hpp"
#include "core/model/problem.hpp"
#include "core/posterior/selection.hpp"
#include "io/hdf5/file.hpp"

// The layout is described in docs/results.md. The caller sets the root attributes, of which readers
// use the integers `format_version` and `complete` (0 or 1) and the text `command`, and show the
// rest. Chains may be absent, of unequal length and thinning, or still in burn-in.

namespace blockggm {

inline constexpr int kFormatVersion = 2;

/// Writes /summary, /posterior and /sample_stats of one fit. With no iteration after
/// burn-in there is nothing to summarise, and nothing is written.
void write_fit(const hdf5::Group& root, const Problem& problem, std::span<const ChainOutput> chains,
               const Selection& selection);

/// What a simulated data set was drawn from.
struct FitTruth {
  Graph graph;
  std::optional<Matrix> precision;  ///< In the data's own units.
};

/// The arrays of /scores.
inline constexpr std::array<const char*, 8> kScoreNames = {
    "f1", "std_shd", "sensitivity", "specificity", "auc", "kl_loss", "cpu_seconds", "converged"};

struct StudyLayout {
  std::vector<std::string> methods;
  std::vector<std::string> replicates;  ///< Distinct labels without "/", such as "01".
  /// Each replicate's scenario, such as "p=40 n=500". Scores are tabulated by it. May be empty.
  std::vector<std::string> scenarios;
};

/// Writes a study one fit at a time, in any order, and keeps none of them.
class StudyWriter {
 public:
  /// Makes /scores, with NaN for every fit until it is added.
  StudyWriter(const hdf5::Group& root, StudyLayout layout, const Selection& selection);

  /// Writes the fit's scores, and its summaries and truth under /fits/<method>/<replicate>.
  /// `method` and `replicate` are positions in the layout. A fit with no iteration after burn-in is
  /// passed over.
  void add(int method, int replicate, const Problem& problem, std::span<const ChainOutput> chains,
           const FitTruth& truth, double cpu_seconds) const;

 private:
  hdf5::Group root_;
  StudyLayout layout_;
  Selection selection_;
  std::vector<hdf5::Dataset> scores_;
};

}  // namespace blockggm
