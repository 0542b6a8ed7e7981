#include "io/export/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/assessment.hpp"
#include "io/export/comparison.hpp"
#include "io/export/draw_moments.hpp"
#include "io/export/tables.hpp"
#include "io/result/comparison.hpp"

namespace blockggm {
namespace {

constexpr int kTerminalRows = 20;

std::string terminal_verdict(const Verdict& verdict, const std::string& remark = "") {
  std::string text = verdict.converged ? "\nVerdict: converged" : "\nVerdict: NOT converged";
  if (!verdict.doubts.empty()) text += verdict.converged ? ", but IN DOUBT" : ", and IN DOUBT";
  text += ".\n";
  for (const std::string& finding : verdict.findings) text += wrap_text(finding, "  ");
  if (!remark.empty()) text += wrap_text(remark, "  ");
  for (const Finding& finding : verdict.doubts) text += wrap_text(finding.text, "  ");
  return text + wrap_text(verdict.advice, "  ");
}

std::string terminal_findings(const Findings& findings) {
  std::string text;
  for (const Finding& finding : findings) text += wrap_text(finding_sentence(finding));
  return text.empty() ? "" : "\n" + text;
}

/// The notes and warnings, and then the verdict with the doubts.
std::string terminal_ending(const StoredFit& fit, const std::string& remark = "") {
  return terminal_findings(fit.remarks()) + terminal_verdict(fit.verdict(), remark);
}

/// The most probable blocks or, if there are many, also those on either side of the cut.
std::string terminal_blocks(const BlockList& list) {
  std::vector<int> blocks = list.order();
  const int all = count(blocks);
  if (all == 0) return "";
  blocks.resize(std::min(all, std::max(kTerminalRows, list.selected() + 4)));
  constexpr int kTopRows = 6;
  const int skipped = count(blocks) - kTerminalRows;
  if (skipped > 1) blocks.erase(blocks.begin() + kTopRows, blocks.begin() + kTopRows + skipped);
  TextTable table = list.table(blocks);
  if (skipped > 1)
    table.rows.insert(table.rows.begin() + kTopRows, {fmt::format("... {} more", skipped)});
  std::string text = "\n" + terminal_table(table);
  if (count(blocks) < all) text += fmt::format("  {} lists all {}.\n", list.listing(), all);
  return text;
}

/// Empty but for the copula, whose latent scale makes these the only sizes to report.
std::string terminal_correlations(const hdf5::Group& group, const PosteriorSummary& posterior) {
  constexpr int kPairs = 8;
  if (!group.has("correlation")) return "";
  const Matrix correlation = read_reals(group, "correlation", square_axes("", posterior.variables));
  const auto strongest = [&](const Matrix& ranked) {
    TextTable table{{"pair", "correlation", "partial correlation"}, 1, {}};
    for (const auto& [i, j] : strongest_pairs(posterior, ranked, kPairs))
      table.rows.push_back({pair_name(posterior, i, j), fixed_number(correlation(i, j)),
                            fixed_number(posterior.edge_weight(i, j))});
    return terminal_table(table);
  };
  return "\nStrongest latent correlations\n" + strongest(correlation) +
         "\nStrongest latent partial correlations\n" + strongest(posterior.edge_weight);
}

std::string terminal_lead(const StoredFit& fit) {
  const std::string& name = fit.posterior.name;
  return (name.empty() ? "" : "\n" + wrap_text(network_title(fit.posterior))) +
         wrap_text(describe_fit(fit)) + wrap_text(describe_selection(fit));
}

/// Adds to `unsettled` what a rerun could flip.
std::string terminal_network(const ResultFile& file, const StoredFit& fit, std::string& unsettled) {
  const PosteriorSummary& posterior = fit.posterior;
  std::string text = terminal_lead(fit);
  if (fit.truth) text += wrap_text(describe_recovery(fit));
  if (!fit.scalars.empty()) text += wrap_text(describe_scalars(fit));
  if (posterior.learnt) {
    text += "\n" + wrap_text(describe_learnt_groups(posterior)) +
            terminal_table(learnt_group_table(posterior), kTerminalRows);
  }
  if (fit.factors) {
    text += "\n" + wrap_text(describe_factors(fit));
    if (fit.factors->loadings.size() > 0) text += terminal_table(factor_table(fit), kTerminalRows);
  }
  if (const auto links = LinkSizes::of(fit); links && posterior.partition.groups() > 1) {
    constexpr int kLinks = 10;
    text += "\n" + wrap_text(links->describe()) +
            terminal_table(links->table(links->strongest(true)), kLinks);
  }
  for (const BlockList& list : BlockList::of(fit)) {
    text += terminal_blocks(list);
    const std::string more = list.describe_unsettled();
    unsettled += (unsettled.empty() || more.empty() ? "" : " ") + more;
  }
  text += terminal_correlations(file.root().group(fit.path), posterior);
  for (const Estimates& estimates : fit.estimates) {
    if (estimates.table->listing == "blocks") continue;
    text += "\n" + terminal_table(brief_table(posterior, estimates), kTerminalRows) +
            fmt::format("  {} lists all, with every interval.\n",
                        worded("`listing=" + estimates.table->listing + "`", fit.wording));
  }
  constexpr double kNotableShare = 0.01;
  if (!posterior.graphs.empty() && posterior.graphs.front().weight >= kNotableShare) {
    text += "\nMost visited graphs\n" + terminal_table(visited_table(fit, 3));
  }
  if (!posterior.traces.empty()) text += "\n" + terminal_table(trace_table(posterior));
  return text;
}

std::string terminal_fit(const ResultFile& file, const StoredFit& fit) {
  std::string text, unsettled;
  for (const StoredFit* network : fit.shown()) text += terminal_network(file, *network, unsettled);
  return text + terminal_ending(fit, unsettled);
}

std::string terminal_study(const StoredStudy& study, Wording wording) {
  const std::vector<std::vector<std::string>> tables = {
      {"f1", "std_shd", "auc"},
      {"between_f1", "temporal_f1"},
      {"sensitivity", "specificity", "kl_loss"},
      {"adjusted_rand", "cpu_seconds", "converged"}};
  std::string text = wrap_text(describe_study(study));
  for (const auto& [scenario, replicates] : study.scenarios()) {
    text += "\n" + wrap_text(fmt::format("Medians (and quartiles) over {}{}{}",
                                         counted(count(replicates), "replicate"),
                                         scenario.empty() ? "" : " of ", scenario));
    for (const std::vector<std::string>& scores : tables) {
      const TextTable table = score_table(study, replicates, scores);
      if (table.header.size() > 1) text += "\n" + terminal_table(table);
    }
  }
  return text + terminal_verdict(study.verdict(wording));
}

std::string terminal_draws(const DrawMoments& moments) {
  TextTable table{{"row", "column", "mean", "error", "standard deviation"}, 2, {}};
  int entries = 0;
  for (int i = 0; i < count(moments.variables); ++i) {
    for (int j = i; j < count(moments.variables); ++j) {
      if (moments.mean(i, j) == 0 || ++entries > kTerminalRows) continue;
      const double deviation = moments.deviation(i, j);
      table.rows.push_back({moments.variables[i], moments.variables[j],
                            short_number(moments.mean(i, j)),
                            short_number(deviation / std::sqrt(static_cast<double>(moments.draws))),
                            short_number(deviation)});
    }
  }
  if (entries > kTerminalRows)
    table.rows.push_back({fmt::format("... {} more", entries - kTerminalRows)});
  return wrap_text(moments.describe()) + "\n" + terminal_table(table);
}

}  // namespace

std::string summary_text(const std::filesystem::path& path, const ResultView& view) {
  return summary_text(ResultFile(path), view);
}

std::string brief_text(const StoredFit& fit) {
  std::string text;
  for (const StoredFit* network : fit.shown()) {
    text += terminal_lead(*network);
    if (network->posterior.learnt) text += wrap_text(describe_learnt_groups(network->posterior));
  }
  return text + terminal_ending(fit);
}

std::string summary_text(const ResultFile& file, const ResultView& view) {
  const std::string notice = file.complete() ? "" : wrap_text(kUnfinishedNotice);
  switch (file.kind(view)) {
    case ResultFile::Kind::kFit:
      return notice + terminal_fit(file, file.fit(view));
    case ResultFile::Kind::kStudy:
      return notice + terminal_study(file.study(view.selection), view.wording);
    case ResultFile::Kind::kDraws:
      return notice + terminal_draws(draw_moments(file));
    case ResultFile::Kind::kComparison: {
      const Comparison comparison = read_comparison(file);
      return notice + terminal_comparison(comparison, view.wording) +
             terminal_findings(comparison.findings);
    }
    case ResultFile::Kind::kAssessment: {
      const StoredAssessment assessment = read_assessment(file);
      return notice + terminal_assessment(assessment, view.wording) +
             terminal_findings(assessment.findings);
    }
    case ResultFile::Kind::kEmpty:
      break;
  }
  if (file.complete()) return "This result holds no chain, so there is nothing to summarise.\n";
  return notice + "No chain has left burn-in, so there is nothing to summarise.\n";
}

}  // namespace blockggm
