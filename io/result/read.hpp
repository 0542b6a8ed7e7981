#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/posterior/centrality.hpp"
#include "core/posterior/selection.hpp"
#include "core/posterior/summary.hpp"
#include "core/posterior/verdict.hpp"
#include "io/result/study.hpp"

namespace blockggm {

/// Which part of a result to show, and how.
struct ResultView {
  /// One fit of a study, as "method/replicate". Empty for the result as a whole.
  std::string fit;
  /// Chooses the graph anew. Without it, the run's own choice stands.
  std::optional<Selection> selection;
  Wording wording = as_flag;  ///< Of the advice.
};

/// A row for each effect of the covariates, and a column for each variable.
struct StoredEffects {
  std::vector<std::string> names;
  Matrix mean;
  MatrixInterval interval;
};

struct StoredFit {
  PosteriorSummary posterior;
  Selection selection;
  SelectedBlocks selected;        ///< Among the blocks of the groups.
  SelectedBlocks selected_edges;  ///< Among those of PosteriorSummary::edges().
  Wording wording = as_flag;
  std::optional<Graph> truth;
  /// The observation model's scalar summaries, such as `noise_variance`.
  std::vector<std::pair<std::string, double>> scalars;
  Findings doubts;  ///< Each with its remedy in its text.
  std::optional<CentralitySummary> centralities;
  std::optional<StoredEffects> effects;

  Graph graph() const;
  Verdict verdict() const;
};

struct StoredStudy {
  StudyLayout layout;
  Selection selection;
  std::map<std::string, Matrix> scores;  ///< Each of score_names(), as (method, replicate).
  bool complete = true;                  ///< Whether the run has finished.

  Verdict verdict(Wording wording = as_flag) const;
  bool has_fit(int method, int replicate) const;
  /// The name of a fit, for ResultView::fit.
  std::string fit_name(int method, int replicate) const;
  /// The distinct scenarios in order, each with the positions of its replicates.
  std::vector<std::pair<std::string, std::vector<int>>> scenarios() const;
  /// One score of a method on those of `replicates` that have it.
  std::vector<double> values(const std::string& score, int method,
                             const std::vector<int>& replicates) const;
};

/// A result to read. Everything throws InputError if the file is not as it should be.
class ResultFile {
 public:
  /// kEmpty is a run in which no chain has left burn-in.
  enum class Kind { kFit, kStudy, kDraws, kEmpty, kComparison, kAssessment };

  explicit ResultFile(const std::filesystem::path& path);
  explicit ResultFile(hdf5::File file);

  /// What `view` shows: one fit of a study is kFit.
  Kind kind(const ResultView& view = {}) const;
  bool complete() const;
  /// The root attributes, as text.
  std::vector<std::pair<std::string, std::string>> settings() const;

  StoredFit fit(const ResultView& view = {}) const;
  /// The same, with centralities from the stored draws if the file has no others.
  StoredFit fit_with_centralities(const ResultView& view = {}) const;
  /// With a selection, the four scores of the selected graph are computed anew.
  StoredStudy study(const std::optional<Selection>& selection = {}) const;

  const hdf5::Group& root() const { return file_; }

 private:
  hdf5::Group fit_group(const ResultView& view) const;

  hdf5::File file_;
};

}  // namespace blockggm
