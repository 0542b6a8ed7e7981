#include "core/sampler/blocks/regraft.hpp"

#include <algorithm>
#include <cmath>

#include "core/gwishart/cliques.hpp"

namespace blockggm {
namespace {

/// One way to attach a group: its blocks, and the same by nodes.
struct Graft {
  std::vector<int> blocks;
  CliqueStar star;
  double weight = 0;  // First its logarithm.

  bool has(int block) const { return std::ranges::count(blocks, block) > 0; }
};

/// Every way for `group` to hang on no clique or one, without its self-loop or with it.
std::vector<Graft> list_grafts(const BlockGraph& graph, int group) {
  const Partition& partition = graph.partition();
  const auto nodes_of = [&](int other) {
    return std::vector(partition.members(other).begin(), partition.members(other).end());
  };
  std::vector<Graft> grafts;
  for (int other = 0; other < partition.groups(); ++other) {
    const int loop = partition.block_between(other, other);
    if (other != group && loop >= 0 && !graph.has(loop)) continue;
    Graft graft;
    if (other != group) graft = {{partition.block_between(group, other)}, {nodes_of(other), {}}};
    for (const int node : partition.members(group)) graft.star.leaves.push_back({node});
    grafts.push_back(graft);
    graft.blocks.push_back(partition.block_between(group, group));
    graft.star.leaves = {nodes_of(group)};
    grafts.push_back(std::move(graft));
  }
  return grafts;
}

/// Flips the blocks in which the grafts differ, and returns the log prior ratio.
double flip_between(const Graft& from, const Graft& to, ChainGraph& state) {
  double log_ratio = 0;
  for (const Graft* graft : {&from, &to}) {
    for (const int block : graft->blocks) {
      if (from.has(block) == to.has(block)) continue;
      log_ratio += state.log_prior_ratio(block);
      state.flip(block);
    }
  }
  return log_ratio;
}

}  // namespace

void regraft(int group, ChainGraph& state, Precision& posterior, Precision& auxiliary, Rng& rng,
             StepReport& report) {
  const BlockGraph& graph = state.graph();
  const auto is_free = [&](int block) {
    return std::ranges::binary_search(state.free_blocks(), block);
  };
  const auto first_attempt = std::ssize(report.attempts);
  for (int other = 0; other < graph.partition().groups(); ++other) {
    const int block = graph.partition().block_between(group, other);
    report.attempts.push_back({block, graph.has(block), 0});
  }
  const auto attempts = std::span(report.attempts).subspan(first_attempt);
  const auto flips = [](const Graft& graft, const FlipAttempt& own) {
    return graft.has(own.block) != own.was_present;
  };

  std::vector<Graft> grafts = list_grafts(graph, group);
  std::erase_if(grafts, [&](const Graft& graft) {
    return std::ranges::any_of(
        attempts, [&](const FlipAttempt& own) { return flips(graft, own) && !is_free(own.block); });
  });
  const auto present = std::ranges::find_if(grafts, [&](const Graft& graft) {
    return std::ranges::none_of(attempts,
                                [&](const FlipAttempt& own) { return flips(graft, own); });
  });
  if (present == grafts.end()) return;

  for (Graft& graft : grafts) {
    graft.weight = log_leaf_constant(posterior, graft.star) -
                   log_leaf_constant(auxiliary, graft.star) + flip_between(*present, graft, state);
    flip_between(graft, *present, state);
  }
  const double largest = std::ranges::max_element(grafts, {}, &Graft::weight)->weight;
  double total = 0;
  for (Graft& graft : grafts) total += graft.weight = std::exp(graft.weight - largest);
  double rest = rng.uniform() * total;
  const Graft* chosen = &*present;
  for (const Graft& graft : grafts) {
    for (FlipAttempt& own : attempts)
      own.acceptance += flips(graft, own) ? graft.weight / total : 0;
    if (rest >= 0 && rest < graft.weight) chosen = &graft;
    rest -= graft.weight;
  }
  ++report.proposals;
  if (chosen == &*present) return;
  ++report.accepted;
  flip_between(*present, *chosen, state);
  reattach_leaves(posterior, chosen->star, rng);
  reattach_leaves(auxiliary, chosen->star, rng);
}

}  // namespace blockggm
