#include "core/posterior/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/posterior/selection.hpp"

namespace blockggm {
namespace {

constexpr double kBlockErrorLimit = 0.015;
constexpr double kTogetherErrorLimit = 0.03;
constexpr double kSeedGap = 0.05;
constexpr double kSeedGapsLimit = 0.25;
constexpr double kRhatLimit = 1.05;
constexpr double kEssLimit = 100;
constexpr double kNearlyConstant = 0.95;
constexpr double kStuckSpread = 0.9;
constexpr double kLeastWeightEvenness = 0.9;

void add_fault(Faults& faults, Faults::Kind kind, std::string finding, double times_longer = 0) {
  faults.kind = std::max(faults.kind, kind);
  faults.findings.push_back(std::move(finding));
  faults.lengthening = std::fmax(faults.lengthening, times_longer);
}

int largest_entry(const std::vector<double>& values) {
  return static_cast<int>(std::max_element(values.begin(), values.end()) - values.begin());
}

/// The expected number of blocks on which two runs differ by more than kSeedGap.
double expected_seed_gaps(const std::vector<double>& errors) {
  double gaps = 0;
  for (const double error : errors) gaps += std::erfc(kSeedGap / (2 * error));
  return gaps;
}

void check_block_errors(const BlockEvidence& blocks, Faults& faults) {
  const InclusionEstimate& inclusion = blocks.inclusion;
  if (inclusion.error.empty()) return;
  const int widest = largest_entry(inclusion.spread);
  if (inclusion.spread[widest] > kStuckSpread) {
    faults.block_size = blocks.partition.edges_in(widest);
    return add_fault(faults, Faults::Kind::kStuck,
                     fmt::format("The chains are stuck in different graphs: one nearly always has "
                                 "the {} {}, and another nearly never.",
                                 blocks.unit(), blocks.block_name(widest)));
  }
  const int worst = largest_entry(inclusion.error);
  const double error = inclusion.error[worst];
  const auto imprecise = std::count_if(inclusion.error.begin(), inclusion.error.end(),
                                       [](double value) { return !(value <= kBlockErrorLimit); });
  const double times_longer = std::pow(std::fmin(error, 0.5) / 0.01, 2);
  if (imprecise > 0) {
    faults.block_size = blocks.partition.edges_in(worst);
    add_fault(faults, Faults::Kind::kTooShort,
              fmt::format("The Monte Carlo error is above {} for {} of {} {} probabilities. The "
                          "worst is {}: {:.3f} ± {:.3f}.",
                          kBlockErrorLimit, imprecise, inclusion.error.size(), blocks.unit(),
                          blocks.block_name(worst), inclusion.probability[worst], error),
              times_longer);
  } else if (expected_seed_gaps(inclusion.error) > kSeedGapsLimit) {
    add_fault(faults, Faults::Kind::kTooShort,
              fmt::format("So many {} probabilities have Monte Carlo errors near {:.3f} that "
                          "another seed could move one of them by {}.",
                          blocks.unit(), error, kSeedGap),
              times_longer);
  }
}

void check_learnt_groups(const InclusionEstimate& together, const BlockEvidence& pairs,
                         Faults& faults) {
  if (together.error.empty()) return;
  const int widest = largest_entry(together.spread);
  if (together.spread[widest] > kStuckSpread) {
    return add_fault(faults, Faults::Kind::kStuck,
                     fmt::format("The chains are stuck in different groups: one nearly always has "
                                 "the pair {} together, and another nearly never.",
                                 pairs.block_name(widest)));
  }
  const int worst = largest_entry(together.error);
  const double error = together.error[worst];
  if (error <= kTogetherErrorLimit) return;
  add_fault(
      faults, Faults::Kind::kTooShort,
      fmt::format("The groups have not mixed: the pair {} shares one with a probability of "
                  "{:.3f} ± {:.3f}, and the limit on that error is {}.",
                  pairs.block_name(worst), together.probability[worst], error, kTogetherErrorLimit),
      std::pow(error / 0.02, 2));
}

void check_trace_mixing(const PosteriorSummary& summary, Faults& faults) {
  for (const TraceDiagnostics& trace : summary.traces) {
    if (trace.constancy >= kNearlyConstant) continue;
    const double ess = std::fmin(trace.bulk_ess, trace.tail_ess);
    if (!(trace.rhat > kRhatLimit || ess < kEssLimit)) continue;
    add_fault(faults, Faults::Kind::kTooShort,
              fmt::format("The trace of {} has not mixed: R-hat is {:.2f} (limit {}) and the "
                          "effective sample size is {:.0f} (least {}).",
                          trace.name, trace.rhat, kRhatLimit, ess, kEssLimit),
              2 * kEssLimit / std::fmax(ess, 10));
  }
}

// Rejected proposals show only that the graphs next to this one are improbable. Chains that come
// to it from far apart show more.
void check_start(const PosteriorSummary& summary, Faults& faults) {
  if (!summary.shared_start) return;
  const BlockEvidence& blocks = summary.edges();
  const char* subject = summary.chains == 1 ? "The one chain" : "The chains shared their start and";
  for (int block = 0; block < count(blocks.prior); ++block) {
    if (!is_hypothesis(blocks.prior[block])) continue;
    const int size = blocks.partition.edges_in(block);
    const bool is_frozen = size > kLargestPlausibleBlock &&
                           blocks.inclusion.probability[block] == summary.shared_start;
    if (summary.acceptance > 0 && !is_frozen) continue;
    const std::string what =
        summary.acceptance > 0
            ? fmt::format("never flipped the block {}, of {} edges", blocks.block_name(block), size)
            : "stayed in one graph";
    return add_fault(
        faults, Faults::Kind::kUntestedStart,
        fmt::format("{} {}, so nothing shows that distant graphs are improbable.", subject, what));
  }
}

}  // namespace

Faults find_faults(const PosteriorSummary& summary) {
  Faults faults;
  const std::int64_t length = std::max<std::int64_t>(summary.iterations / summary.chains, 1);
  if (!(summary.covariance_error <= kCovarianceErrorLimit)) {
    add_fault(faults, Faults::Kind::kRounding,
              fmt::format("Rounding errors in the running covariance reached {:.1e} (limit "
                          "{:.0e}), because the precision matrix is nearly singular.",
                          summary.covariance_error, kCovarianceErrorLimit));
  } else if (summary.weight_evenness < kLeastWeightEvenness) {
    add_fault(faults, Faults::Kind::kUnevenWeights,
              fmt::format("The waiting times vary so much that only {:.0f}% of the iterations "
                          "count. That biases the birth-death sampler, however long it runs.",
                          100 * summary.weight_evenness));
  } else if (length < kLeastIterations) {
    add_fault(
        faults, Faults::Kind::kTooShort,
        fmt::format("Chains of fewer than {} iterations are too short to judge.", kLeastIterations),
        10.0 * kLeastIterations / static_cast<double>(length));
  } else {
    if (summary.learnt) {
      check_learnt_groups(summary.learnt->together, summary.edges(), faults);
    } else if (summary.sparse_edges) {
      check_block_errors(summary, faults);
    }
    check_block_errors(summary.edges(), faults);
    if (summary.sparse_edges) faults.block_size = 1;
    check_trace_mixing(summary, faults);
    if (faults.kind == Faults::Kind::kNone) check_start(summary, faults);
  }
  return faults;
}

}  // namespace blockggm
