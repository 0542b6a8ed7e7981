#pragma once

#include <span>
#include <vector>

#include "core/prior/learnt/block_score.hpp"
#include "core/prior/learnt/partition_prior.hpp"

namespace blockggm {

/// Variables placed in groups, with the number of edges in each block, for one graph. Variables
/// are lifted out and put back one at a time. Its score is the log prior of the partition plus the
/// log probability of the graph, both among the variables that are placed. So the gains of any
/// order of placing add up to the same.
class Placement {
 public:
  Placement(GroupLearning learning, int variables, int most_groups);

  BlockScore& within() { return within_; }
  BlockScore& between() { return between_; }
  /// `graph` must not change while the placement is in use.
  void begin(const Graph& graph, const Partition& groups);

  const Graph& graph() const { return *graph_; }
  int variables() const { return count(group_of_); }
  /// Each variable's group, or −1 if it is lifted.
  const std::vector<int>& numbers() const { return group_of_; }
  /// The numbers of the groups that are not empty.
  std::span<const int> groups() const { return std::span(order_).first(used_); }
  int size(int group) const { return sizes_[group]; }
  /// The number of an empty group, while some variable is lifted or has company.
  int vacant() const { return order_[used_]; }

  /// Takes a variable out of its group, and holds it.
  void lift(int variable);
  /// Holds a variable that was lifted earlier.
  void hold(int variable);
  /// What the score would gain if the held variable were put in `group`, which may be empty.
  double gain(int group);
  void put(int group);
  /// Moves a variable to `group`, and returns the change in the score.
  double move(int variable, int group);

 private:
  int& edges(int group, int other) {
    return edges_[static_cast<std::size_t>(group) * variables() + other];
  }
  void count_held(int group, int sign);
  void exchange_places(int group, int place);

  PartitionPrior prior_;
  BlockScore within_;
  BlockScore between_;
  const Graph* graph_ = nullptr;
  std::vector<int> group_of_;
  int held_ = 0;
  std::vector<int> order_;  // Of the groups: the first `used_` are not empty.
  int used_ = 0;
  // By group.
  std::vector<int> places_;  // In `order_`.
  std::vector<int> sizes_;
  std::vector<int> reach_;  // The held variable's neighbours in it.
  std::vector<int> edges_;
};

}  // namespace blockggm
