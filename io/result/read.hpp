#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/request/request.hpp"
#include "io/result/stored_factors.hpp"
#include "io/result/stored_summary.hpp"
#include "io/result/study.hpp"

namespace blockggm {

/// Which part of a result to show, and how.
struct ResultView {
  /// One fit of a study, as "method/replicate". Empty for the result as a whole.
  std::string fit;
  /// Chooses the graph anew. Without it, the run's own choice stands.
  std::optional<Selection> selection;
  Wording wording = as_flag;  ///< Of the advice.
  std::string network{};      ///< One of a fit's further networks. Empty for the first.
  /// Finds anew how probably each link's correlation exceeds this.
  std::optional<double> least_link{};
};

ResultView make_view(const Request& request);

/// One network of a fit, as a view shows it.
struct StoredFit {
  PosteriorSummary posterior;
  Selection selection;
  SelectedBlocks selected;        ///< Among the blocks of the groups.
  SelectedBlocks selected_edges;  ///< Among those of PosteriorSummary::edges().
  Wording wording = as_flag;
  std::optional<Graph> truth;
  /// The observation model's scalar summaries, such as `noise_variance`.
  std::vector<std::pair<std::string, double>> scalars;
  std::vector<Estimates> estimates;
  std::optional<StoredFactors> factors;
  double least_link = kDefaultLeastLink;  ///< That of `block_exceedance`.
  /// Where the file has its arrays, and the prefix of its `posterior` and `sample_stats`.
  std::string path = "summary";
  std::string samples;

  // These are of the whole fit.
  Findings findings;  ///< Each with its remedy in its text.
  std::vector<StoredFit> other_networks;

  /// Those of that array, or null.
  const Estimates* find(const std::string& array) const;
  /// The selected graph, as [from, to] if it is directed.
  Matrix adjacency() const { return posterior.edges().expand(selected_edges.present); }
  Graph graph() const { return Graph::from_adjacency(adjacency()); }
  /// The number of its edges or arrows.
  int edges() const {
    return static_cast<int>(adjacency().sum() / (posterior.partition.is_directed() ? 1 : 2));
  }
  /// The first network and then all the others, or a further one alone.
  std::vector<const StoredFit*> shown() const;
  Findings doubts() const { return Verdict().heeding(findings).doubts; }
  /// The notes and the warnings.
  Findings remarks() const;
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

/// A result to read. Everything throws Refusal if the file is not as it should be.
class ResultFile {
 public:
  /// kEmpty is a run in which no chain has left burn-in.
  enum class Kind { kFit, kStudy, kDraws, kEmpty, kComparison, kAssessment };

  explicit ResultFile(const std::filesystem::path& path) : file_(open_result(path)) {}
  explicit ResultFile(hdf5::File file) : file_(checked_result(std::move(file))) {}

  /// What `view` shows: one fit of a study is kFit. Throws if it does not suit a comparison or an
  /// assessment.
  Kind kind(const ResultView& view = {}) const;
  bool complete() const;
  /// The root attributes, as text.
  std::vector<std::pair<std::string, std::string>> settings() const;

  StoredFit fit(const ResultView& view = {}) const;
  /// Adds what the stored draws, if there are any, give of the estimates of `listing` that `fit`
  /// lacks.
  void complete_from_draws(StoredFit& fit, const std::string& listing) const;
  /// With a selection, the four scores of the selected graph are computed anew.
  StoredStudy study(const std::optional<Selection>& selection = {}) const;

  const hdf5::Group& root() const { return file_; }

 private:
  std::string fit_path(const ResultView& view) const;
  StoredFit network(const std::string& path, const ResultView& view) const;

  hdf5::File file_;
};

}  // namespace blockggm
