#pragma once

#include <string>
#include <vector>

#include "io/export/listings.hpp"
#include "io/export/text.hpp"

// The tables and sentences that the terminal summary and the HTML report share.

namespace blockggm {

inline constexpr const char* kUnfinishedNotice =
    "This run is unfinished: the figures are from the work done so far.";

/// "BFDR 0.05" or "median probability".
std::string selection_name(const Selection& selection);

/// The heading of a further network.
std::string network_title(const PosteriorSummary& posterior);

/// The sizes of the problem and the run.
std::string describe_fit(const StoredFit& fit);
/// The rule, and the size and error rate of the graph that it chose.
std::string describe_selection(const StoredFit& fit);
/// The posterior means in StoredFit::scalars.
std::string describe_scalars(const StoredFit& fit);
/// For a fit that has hidden factors: their number, and how much of the variance they make.
std::string describe_factors(const StoredFit& fit);
/// A row for each of them, with the variables that load most on it.
TextTable factor_table(const StoredFit& fit);
/// The scores of a fit whose truth is known.
std::string describe_recovery(const StoredFit& fit);

/// Every block, most probable first.
std::vector<int> blocks_by_probability(const BlockEvidence& evidence);

/// Those of the groups. Where their probabilities are equal, the strongest come first.
std::vector<int> ranked_blocks(const StoredFit& fit);

/// The sizes of the links of a fit, which must outlive this.
struct LinkSizes {
  /// Nothing unless the fit has groups, and these estimates.
  static std::optional<LinkSizes> of(const StoredFit& fit);

  /// The blocks between two groups or, if not `are_between`, within one, by falling correlation.
  std::vector<int> strongest(bool are_between) const;
  /// How many pairs of groups are surely above the least size, and how many surely below it.
  std::string describe() const;
  TextTable table(const std::vector<int>& blocks) const;

  const StoredFit& fit;
  const Estimates& correlation;
  const Estimates& information;
  const Matrix& exceedance;
};

/// The blocks of a fit's groups or, under sparse blocks, its single edges, ready to be listed.
class BlockList {
 public:
  /// One list, or under sparse blocks two: the links, and then the edges. `fit` must outlive them.
  static std::vector<BlockList> of(const StoredFit& fit);

  /// "block" or "edge".
  std::string unit() const { return is_of_edges_ ? "edge" : evidence_->unit(); }
  /// The way to list them all.
  std::string listing() const {
    return worded(unit() == "edge" ? "`listing=edges`" : "`listing=blocks`", fit_->wording);
  }
  /// Most probable first; those that are alike in that, strongest first.
  const std::vector<int>& order() const { return order_; }
  int selected() const;
  const std::vector<double>& probability() const { return evidence_->inclusion.probability; }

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

/// The `most` pairs of variables, or arrows, whose `values` are largest in size. None is 0 to three
/// places.
Places strongest_pairs(const PosteriorSummary& posterior, const Matrix& values, int most);
/// "a – b", or "a → b".
std::string pair_name(const PosteriorSummary& posterior, int i, int j);

/// A name of an array or a quantity, with spaces for its underscores.
std::string spaced(std::string name);
std::string capitalised(std::string words);
/// The rows of a column of `values`, largest first.
std::vector<int> descending(const Vector& values);
/// A few rows for a terminal: the variables that lead in the first quantity or, where their units
/// differ, the one on which each quantity is clearest.
TextTable brief_table(const PosteriorSummary& posterior, const Estimates& estimates);

/// How many groups were learnt, and how far they agree with those that were given.
std::string describe_learnt_groups(const PosteriorSummary& posterior);
/// The largest first.
TextTable learnt_group_table(const PosteriorSummary& posterior);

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
