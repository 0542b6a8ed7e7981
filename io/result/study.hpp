#pragma once

#include "core/posterior/scores.hpp"
#include "io/result/write.hpp"

// Writing /scores and /fits, which docs/reference/results.md describes.

namespace blockggm {

/// The arrays of /scores: kFitScoreNames, and then `cpu_seconds`, `converged`, `adjusted_rand`
/// and those of kScoredNetworks.
std::vector<std::string> score_names();

/// The Wording of a method's section in a study file.
std::optional<std::string> as_study_key(std::string_view name, std::string_view value);

/// All that a study keeps of one fit, ready to be written.
struct StudyFit {
  struct Network {
    std::string name;
    NamedArrays arrays;

    void transfer(Archive& archive) { archive("name", name)("arrays", arrays); }
  };

  NamedArrays arrays;
  std::vector<double> scores;  ///< By score_names(). Earlier versions had fewer.
  std::optional<std::vector<Network>> networks{};  ///< The further ones whose truth is known.

  void transfer(Archive& archive) {
    archive("arrays", arrays)("scores", scores).if_set("networks", networks);
  }
};
StudyFit study_fit(const Result& result, const FitTruth& truth, double cpu_seconds);

struct StudyLayout {
  std::vector<std::string> methods;
  std::vector<std::string> replicates;  ///< Distinct labels without "/", such as "01".
  /// Each replicate's scenario, such as "p=40 n=500". Scores are tabulated by it. May be empty.
  std::vector<std::string> scenarios;
};

/// Writes a study one fit at a time, in any order, and keeps only their scores.
class StudyWriter {
 public:
  StudyWriter(hdf5::Group root, StudyLayout layout, const Selection& selection);

  /// Writes /fits/<method>/<replicate>. `method` and `replicate` are positions in the layout.
  void add(int method, int replicate, const StudyFit& fit);
  /// Writes /scores, with NaN for every fit that was not added.
  void finish();

 private:
  hdf5::Group root_;
  StudyLayout layout_;
  Selection selection_;
  std::vector<std::vector<double>> scores_;
};

}  // namespace blockggm
