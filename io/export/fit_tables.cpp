#include <fmt/format.h>

#include <algorithm>

#include "core/posterior/scores.hpp"
#include "io/export/tables.hpp"

namespace blockggm {
namespace {

/// Sampling cannot resolve odds beyond about a thousand to one, so those are given as bounds.
std::string bayes_factor_text(double probability, double prior) {
  constexpr double kResolution = 0.001;
  if (!is_hypothesis(prior)) return "fixed";
  const double resolved = std::clamp(probability, kResolution, 1 - kResolution);
  const char* bound = probability > resolved ? "> " : probability < resolved ? "< " : "";
  return bound + short_number(bayes_factor(resolved, prior));
}

std::string list_blocks(const BlockEvidence& posterior, const std::vector<int>& blocks, int most) {
  std::string text;
  for (int i = 0; i < std::min(most, count(blocks)); ++i) {
    text += (i == 0 ? "" : "; ") + shorten_pair(posterior.block_name(blocks[i]), 60);
  }
  if (count(blocks) > most) text += fmt::format("; and {} more", count(blocks) - most);
  return text;
}

/// Empty unless the rule admits what is more likely absent.
std::string describe_under_half(const StoredFit& fit, const BlockEvidence& evidence,
                                const SelectedBlocks& selected) {
  int admitted = 0;
  for (int block = 0; block < count(selected.present); ++block) {
    if (selected.present[block] != 0 && is_under_half(evidence.inclusion.probability[block]))
      ++admitted;
  }
  if (admitted == 0) return "";
  return fmt::format(
      " The rule lets in {} more likely absent than present, marked (<½); {} leaves such {}s out.",
      counted(admitted, evidence.unit()), worded("`median`", fit.wording), evidence.unit());
}

}  // namespace

std::string selection_name(const Selection& selection) {
  if (selection.rule == Selection::Rule::kMedian) return "median probability";
  return fmt::format("BFDR {}", selection.level);
}

std::string network_title(const PosteriorSummary& posterior) {
  return (posterior.partition.is_directed() ? "Directed network " : "Network ") +
         in_quotes(posterior.name);
}

std::string describe_fit(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const std::string groups = posterior.partition.has_only_singletons()
                                 ? ", without groups"
                                 : " in " + counted(posterior.partition.groups(), "group");
  const bool is_adjusted = std::ranges::any_of(
      fit.estimates, [](const Estimates& one) { return one.quantities.name == "covariate"; });
  return fmt::format("{}{}{}{}{}. {} with {} in all after burn-in; {}% of proposals accepted.",
                     counted(count(posterior.variables), "variable"), groups,
                     posterior.sparse_edges ? ", with sparse blocks" : "",
                     is_adjusted ? ", adjusted for covariates" : "",
                     fit.factors ? ", given hidden factors" : "",
                     counted(posterior.chains, "chain"), counted(posterior.iterations, "iteration"),
                     short_number(100 * posterior.acceptance));
}

std::string describe_selection(const StoredFit& fit) {
  const std::vector<std::uint8_t>& present = fit.selected.present;
  const auto chosen = std::count(present.begin(), present.end(), 1);
  std::string text = fmt::format("The selected graph ({}) ", selection_name(fit.selection));
  if (fit.posterior.sparse_edges) {
    return text +
           fmt::format(
               "has {}, with an expected false share of {:.3f}. By the same rule, {} of {} "
               "are linked, "
               "with an expected false share of {:.3f}.",
               counted(fit.edges(), fit.posterior.partition.is_directed() ? "arrow" : "edge"),
               fit.selected_edges.false_discovery_rate, chosen, counted(count(present), "block"),
               fit.selected.false_discovery_rate) +
           describe_under_half(fit, fit.posterior.edges(), fit.selected_edges) +
           (fit.posterior.partition.has_only_singletons()
                ? ""
                : describe_under_half(fit, fit.posterior, fit.selected));
  }
  const std::string unit = fit.posterior.unit();
  if (chosen == 0) return text + fmt::format("is empty: no {} is probable enough.", unit);
  text += fmt::format("has {} of {}", chosen, counted(count(present), unit));
  if (!fit.posterior.partition.has_only_singletons())
    text += ", which make " + counted(fit.edges(), "edge");
  text += fmt::format(". Its expected share of false {}s is {:.3f}.", unit,
                      fit.selected.false_discovery_rate);
  return text + describe_under_half(fit, fit.posterior, fit.selected);
}

std::string describe_scalars(const StoredFit& fit) {
  std::string text;
  for (const auto& [name, value] : fit.scalars) {
    text += fmt::format("{} {} {:.4g}", text.empty() ? "Posterior means:" : ",", name, value);
  }
  return text + ".";
}

std::string describe_recovery(const StoredFit& fit) {
  const GraphScores scores = score_graph(fit.graph(), fit.truth.value());
  return fmt::format("Against the truth: F1 {}, Std-SHD {}, sensitivity {}, specificity {}.",
                     fixed_number(scores.f1), fixed_number(scores.std_shd),
                     fixed_number(scores.sensitivity), fixed_number(scores.specificity));
}

std::vector<int> blocks_by_probability(const BlockEvidence& evidence) {
  const std::vector<double>& probability = evidence.inclusion.probability;
  return descending(Eigen::Map<const Vector>(probability.data(), count(probability)));
}

BlockList::BlockList(const StoredFit& fit, bool is_of_edges)
    : fit_(&fit),
      is_of_edges_(is_of_edges),
      evidence_(is_of_edges ? &fit.posterior.edges() : &fit.posterior),
      selected_(is_of_edges ? &fit.selected_edges : &fit.selected),
      unsettled_(evidence_->reruns(fit.selection).unsettled),
      order_(is_of_edges ? blocks_by_probability(*evidence_) : ranked_blocks(fit)) {
  if (fit.posterior.sparse_edges && !is_of_edges) density_ = fit.posterior.block_density();
  if (!is_of_edges) return;
  std::ranges::stable_sort(order_, std::greater<>(), [&](int block) {
    const auto [i, j] = evidence_->partition.blocks()[block];
    return std::pair(probability()[block], std::abs(fit.posterior.edge_weight(i, j)));
  });
}

std::vector<BlockList> BlockList::of(const StoredFit& fit) {
  std::vector<BlockList> lists{BlockList(fit, false)};
  if (fit.posterior.sparse_edges) lists.push_back(BlockList(fit, true));
  return lists;
}

int BlockList::selected() const {
  return static_cast<int>(std::ranges::count(selected_->present, 1));
}

std::string BlockList::describe_unsettled() const {
  std::vector<int> blocks = order_;
  std::erase_if(blocks, [&](int block) { return unsettled_[block] == 0; });
  if (blocks.empty()) return "";
  return fmt::format("A rerun could flip {}, marked (?): {}.", counted(count(blocks), unit()),
                     list_blocks(*evidence_, blocks, 6));
}

TextTable BlockList::table(const std::vector<int>& blocks) const {
  TextTable table{{unit(), "selected", "probability", "error"}, 2, {}};
  const bool are_single = unit() == "edge";
  if (!is_of_edges_) table.header.emplace_back("Bayes factor");
  table.header.push_back(are_single ? fit_->posterior.weight_words() : "edges");
  if (!density_.empty()) table.header.emplace_back("density");
  for (const int block : blocks) {
    const double probability = evidence_->inclusion.probability[block];
    const std::string status = selected_->present[block] == 0 ? "no"
                               : is_under_half(probability)   ? "yes (<½)"
                                                              : "yes";
    std::vector<std::string>& row = table.rows.emplace_back();
    row = {evidence_->block_name(block), status + (unsettled_[block] != 0 ? " (?)" : ""),
           fixed_number(probability), fixed_number(evidence_->inclusion.error[block])};
    if (!is_of_edges_) row.push_back(bayes_factor_text(probability, evidence_->prior[block]));
    const auto [i, j] = evidence_->partition.blocks()[block];
    row.push_back(are_single ? fixed_number(fit_->posterior.edge_weight(i, j))
                             : std::to_string(evidence_->partition.edges_in(block)));
    if (!density_.empty()) row.push_back(fixed_number(density_[block]));
  }
  return table;
}

Places strongest_pairs(const PosteriorSummary& posterior, const Matrix& values, int most) {
  const auto size = [&](const std::pair<int, int>& pair) {
    return std::abs(values(pair.first, pair.second));
  };
  Places pairs = places_of_blocks(
      Partition::singletons(posterior.variables, posterior.partition.is_directed()));
  std::erase_if(pairs, [&](const auto& pair) { return !(size(pair) >= 0.0005); });
  std::ranges::stable_sort(pairs, std::greater<>(), size);
  pairs.resize(std::min(most, count(pairs)));
  return pairs;
}

std::string pair_name(const PosteriorSummary& posterior, int i, int j) {
  return posterior.variables[i] + (posterior.partition.is_directed() ? " → " : " – ") +
         posterior.variables[j];
}

TextTable trace_table(const PosteriorSummary& posterior) {
  TextTable table{{"trace", "mean", "R-hat", "bulk ESS", "tail ESS"}, 1, {}};
  for (const TraceDiagnostics& trace : posterior.traces) {
    table.rows.push_back({trace.name, short_number(trace.mean), fixed_number(trace.rhat),
                          fixed_number(trace.bulk_ess, 0), fixed_number(trace.tail_ess, 0)});
  }
  return table;
}

TextTable visited_table(const StoredFit& fit, int most) {
  const std::string unit = fit.posterior.unit();
  TextTable table{
      {"added to the selected graph", "removed from it", unit + "s", "share of the run"}, 2, {}};
  for (const GraphVisits& graph : fit.posterior.graphs) {
    if (count(table.rows) == most) break;
    std::vector<int> added;
    std::vector<int> removed;
    for (int block = 0; block < count(fit.selected.present); ++block) {
      const bool has = std::binary_search(graph.blocks.begin(), graph.blocks.end(), block);
      if (has != (fit.selected.present[block] != 0)) (has ? added : removed).push_back(block);
    }
    const auto describe = [&](const std::vector<int>& blocks) {
      if (blocks.empty()) return std::string("-");
      return count(blocks) > 2 ? counted(count(blocks), unit)
                               : list_blocks(fit.posterior, blocks, 2);
    };
    table.rows.push_back({describe(added), describe(removed), std::to_string(graph.blocks.size()),
                          fixed_number(graph.weight)});
  }
  return table;
}

}  // namespace blockggm
