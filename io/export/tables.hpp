#pragma once

#include <string>
#include <vector>

#include "core/posterior/verdict.hpp"
#include "io/export/text.hpp"
#include "io/result/read.hpp"

// The tables and sentences that the terminal summary and the HTML report share.

namespace blockggm {

inline constexpr const char* kUnfinishedNotice =
    "This run is unfinished: the figures are from the work done so far.";

/// "BFDR 0.05" or "median probability".
std::string selection_name(const Selection& selection);

/// The sizes of the problem and the run.
std::string describe_fit(const StoredFit& fit);
/// The rule, and the size and error rate of the graph that it chose.
std::string describe_selection(const StoredFit& fit);
/// The posterior means in StoredFit::scalars.
std::string describe_scalars(const StoredFit& fit);
/// The scores of a fit whose truth is known.
std::string describe_recovery(const StoredFit& fit);

/// Every block, most probable first.
std::vector<int> blocks_by_probability(const BlockEvidence& evidence);

/// The blocks of a fit's groups or, under sparse blocks, its single edges, ready to be listed.
class BlockList {
 public:
  /// One list, or under sparse blocks two: the links, and then the edges. `fit` must outlive them.
  static std::vector<BlockList> of(const StoredFit& fit);

  /// "block" or "edge".
  std::string unit() const { return is_of_edges_ ? "edge" : evidence_->unit(); }
  /// The way to list them all.
  std::string listing() const {
    return worded(is_of_edges_ ? "`listing=edges`" : "`listing=blocks`", fit_->wording);
  }
  /// Most probable first; links that are alike in that, densest first.
  const std::vector<int>& order() const { return order_; }
  int selected() const;

  /// A row for each of `blocks`, with its status, probability and error.
  TextTable table(const std::vector<int>& blocks) const;
  /// Which of them a rerun could flip. Empty if none.
  std::string describe_unsettled() const;

 private:
  BlockList(const StoredFit& fit, bool is_of_edges);

  const StoredFit* fit_;
  bool is_of_edges_;
  const BlockEvidence* evidence_;
  const SelectedBlocks* selected_;
  std::vector<std::uint8_t> unsettled_;
  std::vector<double> density_;  // Only for the links of sparse blocks.
  std::vector<int> order_;
};

/// The `most` variables of the greatest strength, with their centralities.
TextTable hub_table(const PosteriorSummary& posterior, const CentralitySummary& centralities,
                    int most);

/// A row for each of the first `most` effects of the covariates, with the variable on which it is
/// clearest.
TextTable effect_table(const PosteriorSummary& posterior, const StoredEffects& effects, int most);

/// How many groups were learnt, and how far they agree with those that were given.
std::string describe_learnt_groups(const PosteriorSummary& posterior);
/// The `most` largest of them.
TextTable learnt_group_table(const PosteriorSummary& posterior, int most);

TextTable trace_table(const PosteriorSummary& posterior);
/// The first `most` visited graphs, by how they differ from the selected one.
TextTable visited_table(const StoredFit& fit, int most);

/// The heading of one of score_names().
std::string score_title(const std::string& score);
/// The numbers of methods, replicates and fits.
std::string describe_study(const StoredStudy& study);
/// Each method's median and quartiles of `scores` over `replicates`. Scores that no fit has are
/// left out, and `converged` is a count.
TextTable score_table(const StoredStudy& study, const std::vector<int>& replicates,
                      const std::vector<std::string>& scores);

}  // namespace blockggm
