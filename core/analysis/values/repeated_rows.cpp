#include <fmt/format.h>

#include <algorithm>

#include "core/analysis/values/checks.hpp"
#include "core/analysis/values/row_hash.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// People who give one answer throughout are alike, and no copies.
bool has_several_values(const std::vector<double>& row) {
  RunningSpread spread;
  for (const double value : row) spread.add(value);
  return spread.squares > 0;
}

/// Of the pairs of `hashes` that are equal: how many there are, and how many hashes they repeat.
std::pair<double, double> equal_pairs_and_repeats(std::vector<std::uint64_t> hashes) {
  std::ranges::sort(hashes);
  double pairs = 0;
  double repeats = 0;
  for (int k = 1, run = 0; k < count(hashes); ++k) {
    run = hashes[k] == hashes[k - 1] ? run + 1 : 0;
    pairs += run;
    repeats += run > 0 ? 1 : 0;
  }
  return {pairs, repeats};
}

/// How many rows of the sample chance would repeat. That is no fewer than if the columns were
/// independent. However they depend, rows that agree by chance have company that agrees in all
/// cells but one, which copies lack.
double repeats_by_chance(const TableSketch& sketch) {
  const double size = count(sketch.sample());
  const double share = sketch.sampled_share();
  double if_independent = size * size / share / 2;
  double near_repeats = share < 1 ? 1 : 0;
  for (int j = 0; j < sketch.columns(); ++j) {
    std::vector<std::uint64_t> cells;
    std::vector<std::uint64_t> rests;
    for (const auto& [hash, row] : sketch.sample()) {
      cells.push_back(cell_hash(row.values[j], j));
      rests.push_back(hash - cells.back());
    }
    if_independent *=
        (2 * equal_pairs_and_repeats(std::move(cells)).first + 1) / (size * (size - 1) + 1);
    near_repeats += equal_pairs_and_repeats(std::move(rests)).second;
  }
  return std::max(if_independent, near_repeats / share / sketch.columns());
}

}  // namespace

void check_repeated_rows(ValueReview& review) {
  constexpr double kLeastShareInDoubt = 0.02;
  const TableSketch& sketch = review.sketch;
  const DistinctRow* first = nullptr;
  double repeated = 0;
  double copies = 0;
  double all = 0;
  for (const auto& entry : sketch.sample()) {
    const DistinctRow& row = entry.second;
    all += static_cast<double>(row.times);
    if (row.times < 2 || !has_several_values(row.values)) continue;
    ++repeated;
    copies += static_cast<double>(row.times - 1);
    if (first == nullptr || row.second_place < first->second_place) first = &row;
  }
  if (first == nullptr) return;
  const double expected = repeats_by_chance(sketch);
  // Chernoff's bound on the tail of a Poisson count.
  if (repeated < 4 * expected || repeated * (1 + std::log(expected / repeated)) > std::log(1e-3))
    return;
  const double share = copies / all;
  const std::string text = fmt::format(
      "{}: {}{} of the {} observations {} an earlier one in every variable, as do {}. Copies "
      "count as fresh evidence, which makes false edges",
      review.source, sketch.sampled_share() < 1 ? "about " : "",
      std::llround(share * static_cast<double>(sketch.rows())), sketch.rows(),
      copies == 1 ? "matches" : "match", review.places.name({first->place, first->second_place}));
  review.findings.push_back(doubt("repeated-rows", text,
                                  review.model == ValueReview::Model::kCurves
                                      ? "keep one of each"
                                      : "`drop-repeated` keeps the first of each"));
  if (share < kLeastShareInDoubt) review.findings.back().level = Finding::Level::kWarning;
}

}  // namespace blockggm
