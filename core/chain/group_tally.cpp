#include "core/chain/group_tally.hpp"

#include <algorithm>
#include <bit>

namespace blockggm {
namespace {

int pairs_among(int variables) {
  return variables * (variables - 1) / 2;
}

/// For i < j.
int pair_number(int i, int j, int variables) {
  return pairs_among(variables) - pairs_among(variables - i) + (j - i - 1);
}

std::size_t bytes_of_graph(int variables) {
  return pairs_among(variables) / 8 + 1;
}

int most_kept_states(int variables) {
  constexpr std::size_t kBudget = 8'000'000;
  return static_cast<int>(
      std::clamp<std::size_t>(std::bit_floor(kBudget / bytes_of_graph(variables)), 64, 1024));
}

/// Keeps the second, fourth, ... run of `size` values.
template <class T>
void halve_runs(std::vector<T>& values, std::size_t size) {
  for (std::size_t start = size; start < values.size(); start += 2 * size)
    std::copy_n(&values[start], size, &values[(start - size) / 2]);
  values.resize(values.size() / 2);
}

}  // namespace

GroupTally::GroupTally(int variables)
    : variables_(variables), together_(pairs_among(variables)), by_count_(variables) {}

std::int64_t GroupTally::most_bytes(int variables) {
  const int pairs = pairs_among(variables);
  return std::int64_t{8} * pairs * InclusionTally::most_batches(pairs) +
         most_kept_states(variables) * (std::int64_t{8} * variables + pairs / 8);
}

void GroupTally::add(const Partition& groups, const Graph& graph) {
  std::vector<std::uint8_t> shared(pairs_among(variables_));
  for (int group = 0; group < groups.groups(); ++group) {
    const int block = groups.block_between(group, group);
    if (block < 0) continue;
    groups.for_each_edge(block, [&](int i, int j) { shared[pair_number(i, j, variables_)] = 1; });
  }
  together_.add(shared, 1);
  ++by_count_[groups.groups() - 1];

  const std::size_t size = bytes_of_graph(variables_);
  if (++iterations_ % interval_ == 0 && states() == most_kept_states(variables_)) {
    halve_runs(numbers_, variables_);
    halve_runs(graphs_, size);
    interval_ *= 2;
  }
  if (iterations_ % interval_ != 0) return;
  numbers_.insert(numbers_.end(), groups.numbers().begin(), groups.numbers().end());
  graphs_.resize(graphs_.size() + size);
  std::uint8_t* bits = &graphs_[graphs_.size() - size];
  for (int j = 0; j < variables_; ++j) {
    for (const int i : graph.neighbours(j)) {
      if (i > j) break;
      const int pair = pair_number(i, j, variables_);
      bits[pair / 8] |= 1U << (pair % 8);
    }
  }
}

Graph GroupTally::graph(int state) const {
  const std::uint8_t* bits = &graphs_[state * bytes_of_graph(variables_)];
  Graph result(variables_);
  for (int i = 0, pair = 0; i < variables_; ++i) {
    for (int j = i + 1; j < variables_; ++j, ++pair) {
      if ((bits[pair / 8] >> (pair % 8) & 1) != 0) result.set_edge(i, j, true);
    }
  }
  return result;
}

void GroupTally::transfer(Archive& archive) {
  archive("variables", variables_)("iterations", iterations_)("interval", interval_);
  archive("together", together_)("by_count", by_count_)("numbers", numbers_)("graphs", graphs_);
}

}  // namespace blockggm
