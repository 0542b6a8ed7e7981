#include "io/export/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// The blocks of `partition`, by falling support and then by their least probability.
Places places_by_support(const Partition& partition, const Survival& survival) {
  Places places = places_of_blocks(partition);
  std::ranges::stable_sort(places, {}, [&](const auto& place) {
    const auto [i, j] = place;
    return std::pair(std::fmin(-survival.support(i, j), 0),
                     std::fmin(-survival.least_probability(i, j), 0));
  });
  return places;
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

TextTable survival_table(const char* unit, const Partition& partition, const Survival& survival,
                         int most) {
  TextTable table{{unit, "survives", "support", "under the best", "least", "most"}, 2, {}};
  for (const auto& [i, j] : places_by_support(partition, survival)) {
    const double support = survival.support(i, j);
    if (support == 0 || count(table.rows) == most) break;
    table.rows.push_back({block_name(partition, partition.block_between(i, j)),
                          support == 1 ? "yes" : "no", fixed_number(support, 2),
                          fixed_number(survival.best_probability(i, j)),
                          fixed_number(survival.least_probability(i, j)),
                          fixed_number(survival.most_probability(i, j))});
  }
  return table;
}

Listing candidate_listing(const Assessment& all) {
  Listing listing{{}, {{"setting", {}}, {"structure", {}}}};
  Matrix priors(all.candidates.size(), 2);
  for (const int k : all.ranking()) listing.places.emplace_back(k, 0);
  for (const Candidate& candidate : all.candidates) {
    priors.row(count(listing.labels[0].texts)) << candidate.shape, candidate.inverse_scale;
    listing.labels[0].texts.push_back(candidate.name());
    listing.labels[1].texts.push_back(candidate.structure_name());
  }
  listing.add("shape", priors.col(0)).add("inverse_scale", priors.col(1)).add("good", all.good);
  listing.add("score", all.score).add("score_se", all.score_se).add("shortfall", all.shortfall);
  listing.add("shortfall_se", all.shortfall_se).add("mcse", all.mcse);
  listing.add("selected_edges", all.selected_edges).add("mean_edges", all.mean_edges);
  return listing.add("selected_links", all.selected_links).add("mean_factors", all.mean_factors);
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
  const bool has_factors = std::ranges::any_of(assessment.candidates, &Candidate::has_factors);
  if (has_factors) table.header.emplace_back("factors");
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
    if (has_factors) table.rows.back().push_back(fixed_number(assessment.mean_factors[k], 1));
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
  return text +
         fmt::format(
             " Beside the default b and D{} it scores {:+.3f} nats a row, and selects {:.0f} "
             "edges in place of {:.0f}.",
             chosen.has_factors() ? ", without factors," : "",
             assessment.score[best] - assessment.score[usual], assessment.selected_edges[best],
             assessment.selected_edges[usual]);
}

std::string describe_survival(const Assessment& assessment) {
  std::string counts =
      survival_count(Partition::singletons(assessment.variables), assessment.edges, "edge");
  if (!assessment.groups.has_only_singletons())
    counts += " and " + survival_count(assessment.groups, assessment.links, "block");
  const auto witnesses =
      std::ranges::count_if(assessment.ranking(), [&](int k) { return assessment.is_witness(k); });
  const char* kind = "";
  if (witnesses < std::lround(assessment.good.sum()))
    kind = assessment.finds_factors(assessment.best) ? " with factors" : " without factors";
  return fmt::format(
      "With {0}{1}, {2} that any selects survive: every good setting{1} selects them. The others "
      "depend on the prior, or on where a short chain settled.",
      counted(witnesses, "good setting"), kind, counts);
}

TextTable surviving_edge_table(const Assessment& assessment, int most) {
  return survival_table("edge", Partition::singletons(assessment.variables), assessment.edges,
                        most);
}

TextTable surviving_link_table(const Assessment& assessment, int most) {
  return survival_table("block", assessment.groups, assessment.links, most);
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

Listing assessment_listing(const Assessment& assessment, const std::string& what) {
  if (what == "scores") return candidate_listing(assessment);
  if (what != "edges" && what != "blocks")
    throw Refusal("no-listing", "an assessment lists scores, edges and blocks, but not " + what);
  const Partition& groups = assessment.groups;
  const Survival& survival = what == "edges" ? assessment.edges : assessment.links;
  Listing listing =
      what == "edges"
          ? Listing::of_pairs(
                places_by_support(Partition::singletons(assessment.variables), survival),
                assessment.variables, groups)
          : Listing::of_blocks(places_by_support(groups, survival), groups);
  return listing.add("survives", survival.survives())
      .add("support", survival.support)
      .add("probability_best", survival.best_probability)
      .add("probability_least", survival.least_probability)
      .add("probability_most", survival.most_probability);
}

}  // namespace blockggm
