#include "core/posterior/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <queue>

#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"
#include "core/base/random.hpp"

namespace blockggm {
namespace {

/// The least probability that the BFDR rule lets in, or infinity if it lets in none.
double bfdr_threshold(std::vector<double> probabilities, double level) {
  constexpr double kRounding = 1e-12;  // 1 − 0.95 exceeds 0.05 in floating point.
  std::priority_queue<double> rest(std::less<double>(), std::move(probabilities));
  double threshold = std::numeric_limits<double>::infinity();
  double false_discoveries = 0;
  int chosen = 0;
  while (!rest.empty() && rest.top() > 0) {
    const double next = rest.top();
    for (; !rest.empty() && rest.top() == next; rest.pop()) {
      false_discoveries += 1 - next;
      ++chosen;
    }
    if (false_discoveries / chosen > level + kRounding) break;
    threshold = next;
  }
  return threshold;
}

}  // namespace

void validate(const Selection& selection) {
  if (selection.level > 0 && selection.level < 1) return;
  throw Refusal("bad-setting",
                fmt::format("the BFDR level must lie between 0 and 1, but is {}", selection.level));
}

SelectedBlocks select_blocks(std::span<const double> probability, std::span<const double> prior,
                             const Selection& selection) {
  validate(selection);
  double least = std::nextafter(0.5, 1.0);
  if (selection.rule == Selection::Rule::kBfdr) {
    std::vector<double> free;
    for (std::size_t block = 0; block < prior.size(); ++block) {
      if (is_hypothesis(prior[block])) free.push_back(probability[block]);
    }
    least = bfdr_threshold(std::move(free), selection.level);
  }
  SelectedBlocks result;
  int chosen = 0;
  for (std::size_t block = 0; block < prior.size(); ++block) {
    const bool discovered = is_hypothesis(prior[block]) && probability[block] >= least;
    result.present.push_back(discovered || prior[block] == 1 ? 1 : 0);
    if (!discovered) continue;
    result.threshold = std::min(result.threshold, probability[block]);
    result.false_discovery_rate += 1 - probability[block];
    ++chosen;
  }
  if (chosen > 0) result.false_discovery_rate /= chosen;
  return result;
}

Reruns imagine_reruns(std::span<const double> probability, std::span<const double> error,
                      std::span<const double> prior, const Selection& selection) {
  constexpr int kReruns = 100;
  constexpr int kLeastFlips = 5;
  const std::vector<std::uint8_t> chosen = select_blocks(probability, prior, selection).present;
  const auto deviation = [&](int block) {
    return std::fmin(std::numbers::sqrt2 * error[block], 1.0);
  };

  // Among very many blocks, most have no chance of being selected.
  constexpr std::ptrdiff_t kSpareContenders = 2000;
  std::vector<int> contenders(chosen.size());
  std::iota(contenders.begin(), contenders.end(), 0);
  const std::ptrdiff_t kept = 2 * std::ranges::count(chosen, 1) + kSpareContenders;
  if (kept < std::ssize(contenders)) {
    std::ranges::stable_sort(contenders, std::greater<>(), [&](int block) {
      return chosen[block] + std::fmax(probability[block] + 3 * deviation(block), 0);
    });
    contenders.resize(kept);
  }

  std::vector<int> flips(chosen.size());
  std::vector<double> moved(contenders.size());
  std::vector<double> priors(contenders.size());
  Rng rng;
  for (int rerun = 0; rerun < kReruns; ++rerun) {
    for (int k = 0; k < count(contenders); ++k) {
      const int block = contenders[k];
      const double noise = deviation(block) > 0 ? deviation(block) * rng.normal() : 0;
      moved[k] = std::clamp(probability[block] + noise, 0.0, 1.0);
      priors[k] = prior[block];
    }
    const std::vector<std::uint8_t> again = select_blocks(moved, priors, selection).present;
    for (int k = 0; k < count(contenders); ++k) {
      if (again[k] != chosen[contenders[k]]) ++flips[contenders[k]];
    }
  }
  Reruns reruns;
  for (std::size_t block = 0; block < chosen.size(); ++block) {
    const bool is_unsettled = flips[block] >= kLeastFlips;
    reruns.unsettled.push_back(is_unsettled ? 1 : 0);
    reruns.selected += chosen[block];
    reruns.settled += is_unsettled || is_under_half(probability[block]) ? 0 : chosen[block];
    (chosen[block] != 0 ? reruns.dropped : reruns.added) += flips[block] / double{kReruns};
  }
  return reruns;
}

double bayes_factor(double probability, double prior) {
  if (!is_hypothesis(prior)) return std::numeric_limits<double>::quiet_NaN();
  return probability * (1 - prior) / ((1 - probability) * prior);
}

}  // namespace blockggm
