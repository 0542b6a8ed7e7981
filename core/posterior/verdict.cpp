#include "core/posterior/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.hpp"
#include "core/chain/lengths.hpp"
#include "core/posterior/faults.hpp"

namespace blockggm {
namespace {

// Beyond this the errors come from a handful of flips, and say little of the length needed.
constexpr double kMostLengthening = 100;
constexpr const char* kReadyAdvice = "The results are ready to use.";

/// The least of 1, 2, 5, 10, 20, ... that is not below `value`.
std::int64_t round_length_up(double value) {
  for (std::int64_t power = 1;; power *= 10) {
    for (const std::int64_t length : {power, 2 * power, 5 * power}) {
      if (static_cast<double>(length) >= value) return length;
    }
  }
}

std::string advice_to_lengthen(double length) {
  return fmt::format("Run longer: `longer={}`.", round_length_up(length));
}

/// For chains that flip some block hardly ever.
std::string advice_on_barriers(const Faults& faults, const PosteriorSummary& summary) {
  const std::string sparse = "`block-prior=sparse`";
  if (summary.is_one_at_a_time) {
    return "Do not use these probabilities. The collapsed sampler crosses between graphs far more "
           "readily.";
  }
  if (faults.block_size > kLargestPlausibleBlock) {
    return fmt::format(
        "Do not use these probabilities. A longer run is unlikely to help, for blocks of {} edges "
        "hardly ever flip. Use {}, which moves their edges one at a time.",
        faults.block_size, sparse);
  }
  return std::string(summary.shared_start ? "Do not rely on these probabilities."
                                          : "Rely only on the part of the graph that is probable "
                                            "and that a rerun would keep.") +
         " The chains cross between some graphs too seldom to tell how long a run would do." +
         (faults.block_size > 1 ? " With " + sparse + " the barriers between graphs are lower."
                                : "");
}

std::string advice_for(const Faults& faults, const PosteriorSummary& summary) {
  switch (faults.kind) {
    case Faults::Kind::kRounding:
      return "Do not use these results. Scale the columns, drop those that are nearly collinear, "
             "or raise `inverse-scale`.";
    case Faults::Kind::kUnevenWeights:
      return "Do not use these probabilities. Run again with `sampler=collapsed`.";
    case Faults::Kind::kUntestedStart:
      return "Run again with `chains=4` and `start=dispersed`, which are the defaults.";
    default:
      break;
  }
  const auto length = static_cast<double>(summary.iterations) / summary.chains;
  if (faults.kind != Faults::Kind::kStuck && faults.lengthening <= kMostLengthening) {
    return advice_to_lengthen(faults.lengthening * length);
  }
  // After a short run, that may show only that the run was short.
  const auto usual = static_cast<double>(usual_length(summary.edges().partition));
  if (length < usual) return advice_to_lengthen(10 * usual);
  return advice_on_barriers(faults, summary);
}

void add_reruns(Verdict& verdict, const BlockEvidence& blocks, const Selection& selection) {
  const Reruns reruns = blocks.reruns(selection);
  if (reruns.selected == 0 && reruns.added < 0.5) return;
  verdict.findings.push_back(
      fmt::format("Of {} selected {}{}, {} can be relied on to be selected again and to be more "
                  "probable than not. A rerun would drop about "
                  "{:.0f} and add about {:.0f}.",
                  reruns.selected, blocks.unit(), reruns.selected == 1 ? "" : "s", reruns.settled,
                  reruns.dropped, reruns.added));
}

Verdict passing_verdict(const PosteriorSummary& summary) {
  Verdict verdict{true, {}, kReadyAdvice};
  double largest = 0;
  for (const double error : summary.inclusion.error) {
    if (!summary.learnt) largest = std::max(largest, error);
  }
  for (const double error : summary.edges().inclusion.error) largest = std::max(largest, error);
  verdict.findings.push_back(fmt::format(
      "The largest Monte Carlo error of {} probability is {:.4f}, and the traces have mixed.",
      summary.sparse_edges && !summary.learnt ? "a block or edge"
      : summary.edges().unit() == "edge"      ? "an edge"
                                              : "a block",
      largest));
  if (summary.learnt && !summary.learnt->together.error.empty()) {
    verdict.findings.push_back(
        fmt::format("That of the probability that two variables share a group is {:.4f}.",
                    std::ranges::max(summary.learnt->together.error)));
  }
  if (summary.weight_evenness < 1) {
    verdict.findings.emplace_back("The birth-death sampler's posterior is approximate even so.");
  }
  if (summary.chains == 1) {
    verdict.advice = "One chain cannot show that it is stuck: confirm the results with `chains=4`.";
  } else if (summary.acceptance == 0 && std::ranges::any_of(summary.prior, is_hypothesis)) {
    verdict.findings.emplace_back("Every chain came to one and the same graph, and stayed in it.");
  }
  return verdict;
}

}  // namespace

Verdict Verdict::heeding(Findings found) const {
  const auto warnings = std::ranges::count(found, Finding::Level::kWarning, &Finding::level);
  std::erase_if(found, [](const Finding& one) { return one.level != Finding::Level::kDoubt; });
  if (found.empty() && (warnings == 0 || advice != kReadyAdvice)) return *this;
  if (found.empty()) {
    return {converged, findings,
            fmt::format("The results are ready to use, with {} in mind.",
                        warnings == 1 ? "the warning" : "the warnings")};
  }
  const std::string heed = fmt::format("Do not rely on the results until {} settled.",
                                       found.size() == 1 ? "that doubt is" : "those doubts are");
  return {converged, findings, advice == kReadyAdvice ? heed : heed + " " + advice,
          std::move(found)};
}

Verdict Verdict::in_words(Wording wording) const {
  Verdict verdict{converged, findings, worded(advice, wording)};
  for (const Finding& found : doubts) {
    verdict.doubts.push_back(
        doubt(found.code, fmt::format("In doubt: {}. [{}]", worded(found, wording), found.code)));
  }
  return verdict;
}

std::string Verdict::text(const std::string& between) const {
  std::string all;
  for (const std::string& finding : findings) all += finding + between;
  for (const Finding& found : doubts) all += found.text + between;
  return all + advice;
}

Verdict judge_convergence(const PosteriorSummary& summary, const Selection& selection) {
  const Faults faults = find_faults(summary);
  if (faults.kind == Faults::Kind::kNone) return passing_verdict(summary);
  Verdict verdict{false, faults.findings, advice_for(faults, summary)};
  // Errors say what a rerun would do only if they come from chains that could have disagreed.
  const bool has_errors = summary.iterations >= std::int64_t{kLeastIterations} * summary.chains &&
                          !summary.shared_start;
  if (faults.may_pass_with_time() && has_errors) {
    if (summary.sparse_edges && !summary.learnt) add_reruns(verdict, summary, selection);
    add_reruns(verdict, summary.edges(), selection);
  }
  return verdict;
}

Verdict judge_networks(const std::vector<const PosteriorSummary*>& networks,
                       const Selection& selection) {
  if (networks.size() == 1) return judge_convergence(*networks.front(), selection);
  Verdict whole;
  Faults worst;
  for (const PosteriorSummary* network : networks) {
    const Verdict own = judge_convergence(*network, selection);
    const std::string place =
        network->name.empty() ? "" : "Network " + in_quotes(network->name) + ": ";
    for (const std::string& finding : own.findings) whole.findings.push_back(place + finding);
    Faults faults = find_faults(*network);
    if (network != networks.front() && !faults.is_worse_than(worst)) continue;
    worst = std::move(faults);
    whole.converged = own.converged;
    whole.advice = own.advice;
  }
  return whole;
}

}  // namespace blockggm
