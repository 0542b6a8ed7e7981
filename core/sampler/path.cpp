#include "core/sampler/path.hpp"

#include <algorithm>

namespace blockggm {

void BlockPath::open(BlockView graph, const Precision& precision, std::span<const int> blocks,
                     std::span<const int> refreshed, Patch& patch) {
  graph_ = graph;
  flipped_.clear();
  patch.begin(precision);
  for (const int group : refreshed) include(patch, group, true);
  for (const int block : blocks) {
    const auto [first, second] = graph.partition().blocks()[block];
    const int surplus =
        count(graph.partition().members(first)) - count(graph.partition().members(second));
    include(patch, first, is_bridged(patch, block) || surplus <= 0);
    include(patch, second, is_bridged(patch, block) || surplus >= 0);
  }
  patch.open();
}

bool BlockPath::has(int block) const {
  return graph_.has(block) != (std::count(flipped_.begin(), flipped_.end(), block) != 0);
}

// Without updates of the other end, the steps' errors add up in line rather than as a root. Their
// variance is about 1/2b an edge, so with plenty of data that does not matter.
bool BlockPath::is_bridged(const Patch& patch, int block) const {
  const int edges = graph_.partition().edges_in(block);
  return edges >= 16 && patch.shape() < 10 * edges;
}

void BlockPath::include(Patch& patch, int group, bool with_neighbours) const {
  const auto members = graph_.partition().members(group);
  patch.include(members);
  if (!with_neighbours) return;
  for (const int node : members) patch.include(graph_.expanded().neighbours(node));
}

int BlockPath::list_neighbours(int node, int skipped_group, std::span<const int> joined) {
  const Partition& partition = graph_.partition();
  const auto outside = [&](int group) {
    std::erase_if(neighbours_, [&](int other) { return partition.group_of(other) == group; });
  };
  const auto append = [&](std::span<const int> others) {
    for (const int other : others) {
      if (other != node) neighbours_.push_back(other);
    }
  };

  const auto original = graph_.expanded().neighbours(node);
  neighbours_.assign(original.begin(), original.end());
  const int group = partition.group_of(node);
  for (const int block : flipped_) {
    const auto [first, second] = partition.blocks()[block];
    if (first != group && second != group) continue;
    const int other = first + second - group;
    graph_.has(block) ? outside(other) : append(partition.members(other));
  }
  if (skipped_group >= 0 && has(partition.block_between(group, skipped_group))) {
    outside(skipped_group);
  }
  const int others = count(neighbours_);
  append(joined);
  return others;
}

void BlockPath::bridge(Patch& patch, std::span<const int> nodes, std::span<const int> joined,
                       bool forward, Rng& rng) {
  const int moving_group = graph_.partition().group_of(joined.front());
  for (int k = 0; k < count(nodes); ++k) {
    const int node = nodes[forward ? k : count(nodes) - 1 - k];
    list_neighbours(node, moving_group, joined);
    patch.select(node, neighbours_);
    patch.redraw(count(neighbours_), rng);
  }
}

double BlockPath::walk(Patch& patch, int block, Rng& rng) {
  const Partition& partition = graph_.partition();
  const Block ends = partition.blocks()[block];
  const int surplus = count(partition.members(ends.first)) - count(partition.members(ends.second));
  const bool first_moves = surplus < 0 || (surplus == 0 && rng.bernoulli(0.5));
  const auto members = partition.members(first_moves ? ends.first : ends.second);
  const int other_group = first_moves ? ends.second : ends.first;
  movers_.assign(members.begin(), members.end());
  rng.shuffle(movers_);

  const bool adding = !has(block);
  const int lowest = ends.is_loop() ? 1 : 0;
  const int steps = count(movers_) - lowest;
  double log_weight = 0;
  for (int step = 0; step < steps; ++step) {
    const int t = lowest + (adding ? step : steps - 1 - step);
    if (step > 0) {
      finish(patch, rng);
      const auto joined = std::span(movers_).first(adding ? t : t + 1);
      if (is_bridged(patch, block)) {
        bridge(patch, ends.is_loop() ? joined : partition.members(other_group), joined, adding,
               rng);
      }
    }
    const int others = list_neighbours(
        movers_[t], other_group,
        ends.is_loop() ? std::span(movers_).first(t) : partition.members(other_group));
    patch.select(movers_[t], neighbours_);
    log_weight += patch.log_gain(others);
    kept_ = adding ? count(neighbours_) : others;
  }
  if (std::erase(flipped_, block) == 0) flipped_.push_back(block);
  return adding ? log_weight : -log_weight;
}

void BlockPath::refresh(Patch& patch, int group, Rng& rng) {
  for (const int node : graph_.partition().members(group)) {
    list_neighbours(node, -1, {});
    patch.select(node, neighbours_);
    patch.redraw(count(neighbours_), rng);
  }
}

}  // namespace blockggm
