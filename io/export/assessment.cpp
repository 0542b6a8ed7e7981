#include "io/export/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// The blocks of `partition`, by falling support and then by their least probability.
std::vector<int> blocks_by_support(const Partition& partition, const Survival& survival) {
  std::vector<int> blocks(partition.blocks().size());
  for (int block = 0; block < count(blocks); ++block) blocks[block] = block;
  std::ranges::stable_sort(blocks, {}, [&](int block) {
    const auto [i, j] = partition.blocks()[block];
    return std::pair(std::fmin(-survival.support(i, j), 0),
                     std::fmin(-survival.least_probability(i, j), 0));
  });
  return blocks;
}

std::string survival_count(const Partition& partition, const Survival& survival, const char* noun) {
  int some = 0;
  int all = 0;
  for (const auto [i, j] : partition.blocks()) {
    some += survival.support(i, j) > 0 ? 1 : 0;
    all += survival.support(i, j) == 1 ? 1 : 0;
  }
  return fmt::format("{} of the {}", all, counted(some, noun));
}

TextTable survival_table(const BlockEvidence& named, const Survival& survival, int most) {
  TextTable table{{named.unit(), "survives", "support", "under the best", "least", "most"}, 2, {}};
  for (const int block : blocks_by_support(named.partition, survival)) {
    const auto [i, j] = named.partition.blocks()[block];
    const double support = survival.support(i, j);
    if (support == 0 || count(table.rows) == most) break;
    table.rows.push_back({named.block_name(block), support == 1 ? "yes" : "no",
                          fixed_number(support, 2), fixed_number(survival.best_probability(i, j)),
                          fixed_number(survival.least_probability(i, j)),
                          fixed_number(survival.most_probability(i, j))});
  }
  return table;
}

void visit_surviving_rows(const Assessment& assessment, bool are_edges,
                          const Listing::Visitor& visit) {
  const Partition& groups = assessment.groups;
  const Partition partition = are_edges ? Partition::singletons(assessment.variables) : groups;
  const Survival& survival = are_edges ? assessment.edges : assessment.links;
  for (const int block : blocks_by_support(partition, survival)) {
    const auto [i, j] = partition.blocks()[block];
    Listing::Labels labels{partition.group_names()[i], partition.group_names()[j]};
    if (are_edges) labels.insert(labels.end(), {groups.group_name_of(i), groups.group_name_of(j)});
    visit(labels, {survival.support(i, j) == 1 ? 1.0 : 0.0, survival.support(i, j),
                   survival.best_probability(i, j), survival.least_probability(i, j),
                   survival.most_probability(i, j)});
  }
}

void visit_candidate_rows(const Assessment& all, const Listing::Visitor& visit) {
  for (const int k : all.ranking()) {
    const Candidate& candidate = all.candidates[k];
    visit({candidate.name(), candidate.structure_name()},
          {candidate.shape, candidate.inverse_scale, all.good[k], all.score[k], all.score_se[k],
           all.shortfall[k], all.shortfall_se[k], all.mcse[k], all.selected_edges[k],
           all.mean_edges[k], all.selected_links[k]});
  }
}

}  // namespace

std::string describe_assessment(const Assessment& assessment) {
  return fmt::format(
      "{}{}, and {} in {}. A score is the log density of a held-out row over that under "
      "independence, in nats a row, with its standard error. Higher is better.",
      counted(count(assessment.variables), "variable"),
      assessment.groups.has_only_singletons()
          ? ""
          : " in " + counted(assessment.groups.groups(), "group"),
      counted(count(assessment.row_numbers), "row"), counted(assessment.folds, "fold"));
}

TextTable candidate_table(const Assessment& assessment) {
  const bool has_groups = !assessment.groups.has_only_singletons();
  TextTable table{{"setting", "good", "score", "behind the top", "chains", "edges"}, 2, {}};
  if (has_groups) table.header.emplace_back("links");
  const auto with_error = [](double value, double error) {
    return std::isnan(value) ? "-" : fixed_number(value) + " ± " + fixed_number(error);
  };
  for (const int k : assessment.ranking()) {
    const bool is_best = k == assessment.best;
    const char* status = std::isnan(assessment.score[k]) ? "-"
                         : assessment.good[k] != 0       ? "yes"
                                                         : "no";
    table.rows.push_back(
        {assessment.candidates[k].name(), is_best ? "best" : status,
         with_error(assessment.score[k], assessment.score_se[k]),
         table.rows.empty() ? "" : with_error(assessment.shortfall[k], assessment.shortfall_se[k]),
         fixed_number(assessment.mcse[k]), fixed_number(assessment.selected_edges[k], 0)});
    if (has_groups) table.rows.back().push_back(fixed_number(assessment.selected_links[k], 0));
  }
  return table;
}

std::string describe_best(const Assessment& assessment) {
  const int best = assessment.best;
  const Candidate& chosen = assessment.candidates.at(best);
  std::string text = fmt::format("The best setting is {}.", chosen.name());
  const int usual =
      static_cast<int>(std::ranges::find(assessment.candidates, Candidate{chosen.structure}) -
                       assessment.candidates.begin());
  if (usual == best || usual == count(assessment.candidates) || std::isnan(assessment.score[usual]))
    return text;
  return text + fmt::format(
                    " Beside the default b and D it scores {:+.3f} nats a row, and selects {:.0f} "
                    "edges in place of {:.0f}.",
                    assessment.score[best] - assessment.score[usual],
                    assessment.selected_edges[best], assessment.selected_edges[usual]);
}

std::string describe_survival(const Assessment& assessment) {
  std::string counts =
      survival_count(Partition::singletons(assessment.variables), assessment.edges, "edge");
  if (!assessment.groups.has_only_singletons())
    counts += " and " + survival_count(assessment.groups, assessment.links, "link");
  return fmt::format(
      "With {}, {} that any selects survive: every good setting selects them. The others depend on "
      "the prior.",
      counted(std::lround(assessment.good.sum()), "good setting"), counts);
}

TextTable surviving_edge_table(const Assessment& assessment, int most) {
  return survival_table({Partition::singletons(assessment.variables), {}, {}}, assessment.edges,
                        most);
}

TextTable surviving_link_table(const Assessment& assessment, int most) {
  return survival_table({assessment.groups, {}, {}}, assessment.links, most);
}

std::string terminal_assessment(const StoredAssessment& assessment, Wording wording) {
  std::string text = wrap_text(describe_assessment(assessment)) + "\n" +
                     terminal_table(candidate_table(assessment)) + wrap_text(kCandidateKey, "  ");
  if (assessment.best < 0) return text;
  text += "\n" + wrap_text(describe_survival(assessment) +
                           worded(" `listing=edges` marks them.", wording));
  std::string command = assessment.command;
  std::ranges::replace_if(
      command, [](unsigned char byte) { return byte < ' '; }, '?');
  return text + "\n" + wrap_text(describe_best(assessment) + " To fit it in full:") + "  " +
         command + "\n";
}

Listing assessment_listing(Assessment assessment, const std::string& what) {
  const auto own = std::make_shared<const Assessment>(std::move(assessment));
  if (what == "scores") {
    return {{"setting", "structure"},
            {"shape", "inverse_scale", "good", "score", "score_se", "shortfall", "shortfall_se",
             "mcse", "selected_edges", "mean_edges", "selected_links"},
            [own](const Listing::Visitor& visit) { visit_candidate_rows(*own, visit); }};
  }
  const bool are_edges = what == "edges";
  if (!are_edges && what != "blocks")
    throw Refusal("bad-setting", "an assessment lists scores, edges and blocks, but not " + what);
  Listing listing{
      {"from", "to"},
      {"survives", "support", "probability_best", "probability_least", "probability_most"},
      [=](const Listing::Visitor& visit) { visit_surviving_rows(*own, are_edges, visit); }};
  if (are_edges) listing.labels.insert(listing.labels.end(), {"from_group", "to_group"});
  return listing;
}

}  // namespace blockggm
