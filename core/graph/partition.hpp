#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

/// A possible edge of the multigraph: two groups with `first` ≤ `second`, or an arrow from `first`
/// to `second`.
struct Block {
  int first = 0;
  int second = 0;

  bool is_loop() const { return first == second; }
};

/// An assignment of p variables to M groups, numbered in order of first appearance. It also numbers
/// the blocks: every pair of groups, and the self-loop of every group larger than one. If it is
/// directed they are all the ordered pairs, and a variable may have an arrow to itself.
class Partition {
 public:
  Partition() = default;
  /// Variables with equal labels share a group, and the labels name the groups.
  static Partition from_labels(const std::vector<std::string>& labels, bool is_directed = false);
  /// Consecutive groups named g1, g2, ... Throws Refusal unless every size is positive.
  static Partition from_sizes(const std::vector<int>& sizes);

  /// Variables with equal numbers share a group. The groups are named g1, g2, ...
  static Partition from_numbers(std::span<const int> numbers);
  /// A group of one for each name, even if names repeat.
  static Partition singletons(std::vector<std::string> names, bool is_directed = false);

  int variables() const { return count(group_of_); }
  int groups() const { return count(members_); }
  bool is_directed() const { return is_directed_; }
  bool has_only_singletons() const { return groups() == variables(); }
  int group_of(int variable) const { return group_of_[variable]; }
  const std::vector<int>& numbers() const { return group_of_; }
  /// In increasing order.
  std::span<const int> members(int group) const { return members_[group]; }
  const std::vector<std::string>& group_names() const { return names_; }
  const std::string& group_name_of(int variable) const { return names_[group_of(variable)]; }
  /// That of each variable.
  std::vector<std::string> labels() const;

  const std::vector<Block>& blocks() const { return blocks_; }
  /// The number of the block between two groups, in either order; −1 for the self-loop of a group
  /// of one.
  int block_between(int group, int other) const {
    if (is_directed_) return group * groups() + other;
    if (group == other && members_[group].size() == 1) return -1;
    return last_block_[std::min(group, other)] - (groups() - 1 - std::max(group, other));
  }
  int edges_in(int block) const;

  /// Calls `visit(i, j)` once for each edge of `block`, with i < j unless it is an arrow.
  template <class Visit>
  void for_each_edge(int block, Visit visit) const {
    const Block& ends = blocks_[block];
    for (const int i : members_[ends.first]) {
      for (const int j : members_[ends.second]) {
        if (i < j || is_directed_) {
          visit(i, j);
        } else if (j < i && !ends.is_loop()) {
          visit(j, i);
        }
      }
    }
  }

  // Arrows make these two [from, to], and not symmetric.
  /// Spreads one value a block over a symmetric M×M matrix, with 0 where there is no block.
  Matrix group_matrix(std::span<const double> by_block) const;
  /// Spreads one value a block over a symmetric p×p matrix with a zero diagonal.
  Matrix variable_matrix(std::span<const double> by_block) const;

  void transfer(Archive& archive);

 private:
  std::vector<int> group_of_;
  std::vector<std::vector<int>> members_;
  std::vector<std::string> names_;
  std::vector<Block> blocks_;
  std::vector<int> last_block_;  // Of each group's row of the upper triangle.
  bool is_directed_ = false;
};

}  // namespace blockggm
