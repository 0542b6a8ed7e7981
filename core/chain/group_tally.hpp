#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/chain/inclusion.hpp"
#include "core/graph/graph.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

/// What a chain that learns its groups has seen of them. Nothing in it depends on their labels.
class GroupTally {
 public:
  explicit GroupTally(int variables = 0);

  /// An upper estimate of its size.
  static std::int64_t most_bytes(int variables);

  void add(const Partition& groups, const Graph& graph);

  /// Whether each pair of variables shares a group, in the order of the blocks of groups of one.
  const InclusionTally& together() const { return together_; }
  /// Entry k is the number of iterations with k + 1 groups.
  const std::vector<double>& by_count() const { return by_count_; }

  /// Evenly spaced states are kept whole, for summaries that depend on the estimated groups.
  int states() const { return count(numbers_) / variables_; }
  /// Each variable's group in one of them.
  std::span<const int> numbers(int state) const {
    return std::span(numbers_).subspan(static_cast<std::size_t>(state) * variables_, variables_);
  }
  Graph graph(int state) const;

  void transfer(Archive& archive);

 private:
  int variables_;
  std::int64_t iterations_ = 0;
  std::int64_t interval_ = 1;
  InclusionTally together_;
  std::vector<double> by_count_;
  std::vector<int> numbers_;
  std::vector<std::uint8_t> graphs_;  // A bit for each pair.
};

}  // namespace blockggm
