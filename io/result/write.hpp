#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/analysis/result.hpp"
#include "core/posterior/scores.hpp"
#include "io/hdf5/file.hpp"

// The layout is described in docs/results.md. The caller sets the root attributes, of which readers
// use the integers `format_version` and `complete` (0 or 1) and the text `command`, and show the
// rest.

namespace blockggm {

inline constexpr int kFormatVersion = 2;

/// Writes /summary, /posterior and /sample_stats.
void write_fit(const hdf5::Group& root, const Result& result, Wording wording = as_flag);

/// The arrays of /scores: kFitScoreNames, and then `cpu_seconds` and `converged`.
std::vector<std::string> score_names();

/// The Wording of a method's section in a study file.
std::optional<std::string> as_study_key(std::string_view name, std::string_view value);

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
  /// `method` and `replicate` are positions in the layout.
  void add(int method, int replicate, const Result& result, const FitTruth& truth,
           double cpu_seconds) const;

 private:
  hdf5::Group root_;
  StudyLayout layout_;
  std::vector<hdf5::Dataset> scores_;
};

}  // namespace blockggm
