#include "core/posterior/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/posterior/selection.hpp"

namespace blockggm {
namespace {

constexpr double kBlockErrorLimit = 0.015;
constexpr double kSeedGap = 0.05;
constexpr double kSeedGapsLimit = 0.25;
constexpr double kRhatLimit = 1.05;
constexpr double kEssLimit = 100;
constexpr double kNearlyConstant = 0.95;
constexpr double kStuckSpread = 0.9;
constexpr double kLeastWeightEvenness = 0.9;
constexpr int kLeastIterations = 100;

/// What is wrong with a run, and how many times longer it should be.
struct Faults {
  std::vector<std::string> findings;
  double lengthening = 2;
  bool stuck = false;

  void add(std::string finding, double times_longer) {
    findings.push_back(std::move(finding));
    lengthening = std::fmax(lengthening, times_longer);
  }
};

int largest_entry(const std::vector<double>& values) {
  return static_cast<int>(std::max_element(values.begin(), values.end()) - values.begin());
}

/// The expected number of blocks on which two runs differ by more than kSeedGap.
double expected_seed_gaps(const std::vector<double>& errors) {
  double gaps = 0;
  for (const double error : errors) gaps += std::erfc(kSeedGap / (2 * error));
  return gaps;
}

void check_block_errors(const PosteriorSummary& summary, Faults& faults) {
  const InclusionEstimate& inclusion = summary.inclusion;
  if (inclusion.error.empty()) return;
  const int widest = largest_entry(inclusion.spread);
  if (inclusion.spread[widest] > kStuckSpread) {
    faults.stuck = true;
    faults.findings.push_back(fmt::format(
        "The chains are stuck in different graphs: one nearly always has the block {}, and another "
        "nearly never.",
        summary.block_name(widest)));
    return;
  }
  const int worst = largest_entry(inclusion.error);
  const double error = inclusion.error[worst];
  const auto imprecise = std::count_if(inclusion.error.begin(), inclusion.error.end(),
                                       [](double value) { return !(value <= kBlockErrorLimit); });
  const double times_longer = std::pow(std::fmin(error, 0.5) / 0.01, 2);
  if (imprecise > 0) {
    faults.add(fmt::format("The Monte Carlo error is above {} for {} of {} block probabilities. "
                           "The worst is {}: {:.3f} ± {:.3f}.",
                           kBlockErrorLimit, imprecise, inclusion.error.size(),
                           summary.block_name(worst), inclusion.probability[worst], error),
               times_longer);
  } else if (expected_seed_gaps(inclusion.error) > kSeedGapsLimit) {
    faults.add(fmt::format("So many block probabilities have Monte Carlo errors near {:.3f} that "
                           "another seed could move one of them by {}.",
                           error, kSeedGap),
               times_longer);
  }
}

void check_trace_mixing(const PosteriorSummary& summary, Faults& faults) {
  for (const TraceDiagnostics& trace : summary.traces) {
    if (trace.constancy >= kNearlyConstant) continue;
    const double ess = std::fmin(trace.bulk_ess, trace.tail_ess);
    if (!(trace.rhat > kRhatLimit || ess < kEssLimit)) continue;
    faults.add(fmt::format("The trace of {} has not mixed: R-hat is {:.2f} (limit {}) and the "
                           "effective sample size is {:.0f} (least {}).",
                           trace.name, trace.rhat, kRhatLimit, ess, kEssLimit),
               2 * kEssLimit / std::fmax(ess, 10));
  }
}

/// The least of 1, 2, 5, 10, 20, ... that is not below `value`.
std::int64_t round_length_up(double value) {
  for (std::int64_t power = 1;; power *= 10) {
    for (const std::int64_t length : {power, 2 * power, 5 * power}) {
      if (static_cast<double>(length) >= value) return length;
    }
  }
}

std::string advice_for(const Faults& faults, std::int64_t length, FitOrigin origin) {
  if (faults.stuck) {
    return "Do not use these probabilities. Run again with ten times the --burn-in and "
           "--iterations, and with the collapsed sampler if this was another. If the chains still "
           "disagree, use smaller groups.";
  }
  const std::int64_t longer = round_length_up(faults.lengthening * static_cast<double>(length));
  if (origin == FitOrigin::kStudy) {
    return fmt::format(
        "Run longer: put 'iterations = {}' in this method's section of the study file, and repeat "
        "the command with --resume, which keeps the work done. If the command has --iterations, "
        "which sets every method's length, raise that instead.",
        longer);
  }
  return fmt::format(
      "Run longer: repeat the command with --resume --iterations {}, which keeps the work done.",
      longer);
}

Verdict passing_verdict(const PosteriorSummary& summary) {
  const std::vector<double>& errors = summary.inclusion.error;
  Verdict verdict{true, {}, "The results are ready to use."};
  verdict.findings.push_back(
      fmt::format("The largest Monte Carlo error of a block probability is {:.4f}, and the traces "
                  "have mixed.",
                  errors.empty() ? 0 : errors[largest_entry(errors)]));
  if (summary.weight_evenness < 1) {
    verdict.findings.emplace_back("The birth-death sampler's posterior is approximate even so.");
  }
  if (summary.chains == 1) {
    verdict.advice = "One chain cannot show that it is stuck: confirm the results with --chains 4.";
  } else if (summary.acceptance == 0 &&
             std::any_of(summary.prior.begin(), summary.prior.end(), is_hypothesis)) {
    verdict.advice =
        "Every chain stayed in one and the same graph. That is sound if they reached it from "
        "different starts, as they do by default.";
  }
  return verdict;
}

}  // namespace

Verdict judge_convergence(const PosteriorSummary& summary, FitOrigin origin) {
  if (!(summary.covariance_error <= kCovarianceErrorLimit)) {
    return {false,
            {fmt::format("Rounding errors in the running covariance reached {:.1e} (limit {:.0e}), "
                         "because the precision matrix is nearly singular.",
                         summary.covariance_error, kCovarianceErrorLimit)},
            "Do not use these results. Scale the columns, drop those that are nearly collinear, or "
            "raise --inverse-scale."};
  }
  if (summary.weight_evenness < kLeastWeightEvenness) {
    return {
        false,
        {fmt::format("The waiting times vary so much that only {:.0f}% of the iterations count. "
                     "That biases the birth-death sampler, however long it runs.",
                     100 * summary.weight_evenness)},
        origin == FitOrigin::kStudy
            ? "The scores show that bias. The method collapsed-edges fits the same model without "
              "it."
            : "Do not use these probabilities. Run again with --sampler collapsed."};
  }
  Faults faults;
  const std::int64_t length = std::max<std::int64_t>(summary.iterations / summary.chains, 1);
  if (length < kLeastIterations) {
    faults.add(
        fmt::format("Chains of fewer than {} iterations are too short to judge.", kLeastIterations),
        10.0 * kLeastIterations / static_cast<double>(length));
  } else {
    check_block_errors(summary, faults);
    check_trace_mixing(summary, faults);
  }
  if (faults.findings.empty()) return passing_verdict(summary);
  return {false, faults.findings, advice_for(faults, length, origin)};
}

}  // namespace blockggm
