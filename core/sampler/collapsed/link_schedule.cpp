#include "core/sampler/collapsed/link_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {
namespace {

// These decide only the speed of mixing. Rates are in turns an iteration.
constexpr int kMostLinkEdges = 36;
constexpr double kLeastChanceOfFull = 0.02;
// A graph two swaps away can be improbable and yet hold a chain for long, so a swap that looks
// hopeless from the present graph gets turns too.
constexpr double kLeastLinkSwapOdds = -22;

double link_swap_rate(double variance) {
  return 0.3 + std::min(16 * std::sqrt(variance), 4.0);
}

bool share_a_group(const Block& a, const Block& b) {
  return a.first == b.first || a.first == b.second || a.second == b.first || a.second == b.second;
}

}  // namespace

LinkSchedule::LinkSchedule(const Problem& problem, const ChainGraph& state)
    : problem_(&problem), state_(&state) {}

std::vector<int> LinkSchedule::small_blocks() const {
  const Partition& groups = state_->groups();
  std::vector<int> blocks;
  for (int block = 0; block < count(groups.blocks()); ++block) {
    const int edges = groups.edges_in(block);
    if (edges > 1 && edges <= kMostLinkEdges && !problem_->graph_prior.is_fixed(block))
      blocks.push_back(block);
  }
  return blocks;
}

void LinkSchedule::draw_paths(Rng& rng, std::vector<Turn>& turns) const {
  turns.clear();
  for (const int block : small_blocks()) {
    if (rng.bernoulli(state_->prior().chance_of_full(block))) turns.push_back({block});
  }
}

void LinkSchedule::draw_swaps(Rng& rng, std::vector<Turn>& turns) const {
  std::vector<Turn> rates;
  for (const auto& [block, rival, variance] : rivalries_) {
    rates.push_back({block, rival, link_swap_rate(variance)});
  }
  draw_turns(rates, rng, turns);
}

std::vector<int> LinkSchedule::edges_in(int block) const {
  std::vector<int> edges;
  state_->groups().for_each_edge(block, [&](int i, int j) {
    edges.push_back(state_->graph().partition().block_between(i, j));
  });
  return edges;
}

int LinkSchedule::count_present(const std::vector<int>& edges) const {
  return static_cast<int>(
      std::ranges::count_if(edges, [&](int edge) { return state_->graph().has(edge); }));
}

std::vector<int> LinkSchedule::edges_of(const Turn& turn) const {
  std::vector<int> leaving;
  std::vector<int> entering;
  for (const int block : {turn.block, turn.rival}) {
    if (block < 0) continue;
    std::vector<int> edges = edges_in(block);
    const int present = count_present(edges);
    std::vector<int>& side = present > 0 ? leaving : entering;
    if ((present > 0 && present < count(edges)) || !side.empty()) return {};
    side = std::move(edges);
  }
  entering.insert(entering.begin(), leaving.rbegin(), leaving.rend());
  return entering;
}

// A block that is partly there stands for the nearer of the two extremes.
std::vector<int> LinkSchedule::adapt(Survey& survey) {
  const std::vector<int> blocks = small_blocks();
  const std::vector<Block>& ends = state_->groups().blocks();
  std::vector<Bundle> bundles;
  for (const int block : blocks) {
    if (state_->prior().chance_of_full(block) < kLeastChanceOfFull) continue;
    std::vector<int> edges = edges_in(block);
    const bool is_linked = 2 * count_present(edges) > count(edges);
    std::erase_if(edges, [&](int edge) { return state_->graph().has(edge) != is_linked; });
    bundles.push_back({block, std::move(edges)});
  }
  std::vector<Rivalry> found = survey.rivalries(bundles, kLeastLinkSwapOdds);
  std::erase_if(found, [&](const Rivalry& pair) {
    return !share_a_group(ends[pair.block], ends[pair.rival]);
  });
  rivalries_ = remember_rivalries(std::move(found), rivalries_, blocks.size());
  std::vector<int> edges;
  for (const Rivalry& pair : rivalries_) {
    for (const int block : {pair.block, pair.rival}) {
      std::ranges::copy(edges_in(block), std::back_inserter(edges));
    }
  }
  std::ranges::sort(edges);
  return edges;
}

void LinkSchedule::transfer(Archive& archive) {
  std::optional<Saved> saved = Saved{rivalries_};
  archive.if_set("shifts", saved);
  rivalries_ = saved.value_or(Saved{}).rivalries;
}

}  // namespace blockggm
