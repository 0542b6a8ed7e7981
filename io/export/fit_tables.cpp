#include <fmt/core.h>

#include <algorithm>
#include <numeric>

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

std::string list_blocks(const PosteriorSummary& posterior, const std::vector<int>& blocks,
                        int most) {
  std::string text;
  for (int i = 0; i < std::min(most, count(blocks)); ++i) {
    text += (i == 0 ? "" : "; ") + shorten_pair(posterior.block_name(blocks[i]), 60);
  }
  if (count(blocks) > most) text += fmt::format("; and {} more", count(blocks) - most);
  return text;
}

}  // namespace

std::string selection_name(const Selection& selection) {
  if (selection.rule == Selection::Rule::kMedian) return "median probability";
  return fmt::format("BFDR {}", selection.level);
}

std::string describe_fit(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  return fmt::format("{} in {}. {} with {} in all after burn-in; {}% of proposals accepted.",
                     counted(count(posterior.variables), "variable"),
                     counted(posterior.partition.groups(), "group"),
                     counted(posterior.chains, "chain"), counted(posterior.iterations, "iteration"),
                     short_number(100 * posterior.acceptance));
}

std::string describe_selection(const StoredFit& fit) {
  const std::vector<std::uint8_t>& present = fit.selected.present;
  int doubtful = 0;
  for (int block = 0; block < count(present); ++block) {
    if (present[block] != 0 && fit.posterior.inclusion.probability[block] < 0.5) ++doubtful;
  }
  const auto chosen = std::count(present.begin(), present.end(), 1);
  std::string text = fmt::format("The selected graph ({}) ", selection_name(fit.selection));
  if (chosen == 0) return text + "is empty: no block is probable enough.";
  text += fmt::format("has {} of {}, which make {}. Its expected share of false blocks is {:.3f}.",
                      chosen, counted(count(present), "block"),
                      counted(fit.graph().edges(), "edge"), fit.selected.false_discovery_rate);
  if (doubtful > 0) {
    text += fmt::format(
        " That allowance lets in {} more likely absent than present; --median "
        "leaves such blocks out.",
        counted(doubtful, "block"));
  }
  return text;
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

std::string describe_unsettled(const StoredFit& fit, const std::vector<std::uint8_t>& unsettled) {
  std::vector<int> blocks = blocks_by_probability(fit.posterior);
  std::erase_if(blocks, [&](int block) { return unsettled[block] == 0; });
  if (blocks.empty()) return "";
  return fmt::format("A rerun could flip {}, marked (?): {}.", counted(count(blocks), "block"),
                     list_blocks(fit.posterior, blocks, 6));
}

std::vector<int> blocks_by_probability(const PosteriorSummary& posterior) {
  const std::vector<double>& probability = posterior.inclusion.probability;
  std::vector<int> blocks(probability.size());
  std::iota(blocks.begin(), blocks.end(), 0);
  std::stable_sort(blocks.begin(), blocks.end(),
                   [&](int a, int b) { return probability[a] > probability[b]; });
  return blocks;
}

TextTable block_table(const StoredFit& fit, const std::vector<int>& blocks,
                      const std::vector<std::uint8_t>& unsettled) {
  const PosteriorSummary& posterior = fit.posterior;
  TextTable table{{"block", "selected", "probability", "error", "Bayes factor", "edges"}, 2, {}};
  for (const int block : blocks) {
    const double probability = posterior.inclusion.probability[block];
    const std::string status = fit.selected.present[block] != 0 ? "yes" : "no";
    table.rows.push_back({posterior.block_name(block),
                          status + (unsettled[block] != 0 ? " (?)" : ""), fixed_number(probability),
                          fixed_number(posterior.inclusion.error[block]),
                          bayes_factor_text(probability, posterior.prior[block]),
                          std::to_string(posterior.partition.edges_in(block))});
  }
  return table;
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
  TextTable table{
      {"added to the selected graph", "removed from it", "blocks", "share of the run"}, 2, {}};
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
      return count(blocks) > 2 ? counted(count(blocks), "block")
                               : list_blocks(fit.posterior, blocks, 2);
    };
    table.rows.push_back({describe(added), describe(removed), std::to_string(graph.blocks.size()),
                          fixed_number(graph.weight)});
  }
  return table;
}

}  // namespace blockggm
