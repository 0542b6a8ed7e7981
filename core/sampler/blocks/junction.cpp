#include "core/sampler/blocks/junction.hpp"

#include <bitset>

#include "core/sampler/moves.hpp"

namespace blockggm {
namespace {

using GroupSet = std::bitset<kMostJunctionGroups>;

/// The groups that are linked to `group`, and itself if it is a clique.
GroupSet linked_groups(const BlockGraph& graph, int group) {
  GroupSet result;
  for (int other = 0; other < graph.partition().groups(); ++other) {
    const int block = graph.partition().block_between(group, other);
    result[other] = block < 0 || graph.has(block);
  }
  return result;
}

/// Whether `to` is reached from `from` without their own block, and without entering `blocked`.
bool has_detour(const BlockGraph& graph, int from, int to, GroupSet blocked) {
  GroupSet reached = linked_groups(graph, from).reset(to);
  blocked.set(from);
  for (int group = 0; group < graph.partition().groups() && !reached[to]; ++group) {
    if (!reached[group] || blocked[group]) continue;
    reached |= linked_groups(graph, group);
    blocked.set(group);
    group = -1;
  }
  return reached[to];
}

}  // namespace

std::optional<Junction> Junction::find(const BlockGraph& graph, int block) {
  const Partition& partition = graph.partition();
  if (partition.groups() > kMostJunctionGroups || !is_large_block(partition, block))
    return std::nullopt;
  const auto [first, second] = partition.blocks()[block];
  const GroupSet of_first = linked_groups(graph, first);
  const GroupSet of_second = linked_groups(graph, second);
  const GroupSet common = (of_first & of_second).reset(first).reset(second);
  if (first != second && !(of_first[first] && of_second[second])) return std::nullopt;

  Junction junction;
  const auto append = [&](std::vector<int>& nodes, int group) {
    nodes.insert(nodes.end(), partition.members(group).begin(), partition.members(group).end());
  };
  for (int group = 0; group < partition.groups(); ++group) {
    if (!common[group]) continue;
    if ((linked_groups(graph, group) & common) != common) return std::nullopt;
    append(junction.without_.base, group);
  }
  append(junction.joined_, first);
  if (first == second) {
    for (const int node : junction.joined_) junction.without_.leaves.push_back({node});
    return junction;
  }
  if (has_detour(graph, first, second, common)) return std::nullopt;
  append(junction.joined_, second);
  for (const int group : {first, second}) append(junction.without_.leaves.emplace_back(), group);
  return junction;
}

double Junction::log_constant_ratio(const Precision& precision) const {
  return log_leaf_constant(precision, {without_.base, {joined_}}) -
         log_leaf_constant(precision, without_);
}

void Junction::redraw(Precision& precision, bool is_present, Rng& rng) const {
  redraw_star(precision, is_present ? CliqueStar{without_.base, {joined_}} : without_, rng);
}

}  // namespace blockggm
