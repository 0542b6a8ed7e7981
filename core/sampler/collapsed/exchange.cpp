#include "core/sampler/collapsed/exchange.hpp"

#include <algorithm>

#include "core/sampler/sampler.hpp"

namespace blockggm {
namespace {

// About one hopeless proposal in a hundred goes on to the second stage, so that a bad guess can
// neither freeze a block nor escape correction.
constexpr double kFirstStageBound = 4.6;
constexpr double kOffsetMemory = 20;

}  // namespace

Exchange::Exchange(const Problem& problem, const Graph& graph, int refresh, Patch& patch,
                   const Rng& rng)
    : partition_(&problem.partition),
      closed_form_(problem),
      auxiliary_(problem, graph, refresh, patch, rng),
      offsets_(problem.partition.blocks().size()),
      evidence_(offsets_.size()) {
  if (partition_->has_only_singletons()) node_offsets_.emplace(partition_->variables());
}

Decision Exchange::decide(BlockView graph, std::span<const int> blocks, double log_ratio, double s,
                          ExchangeWorkspace& workspace, Rng& rng) const {
  if (!std::isfinite(log_ratio)) return {};
  const double first = std::clamp(log_ratio, -kFirstStageBound, kFirstStageBound);
  const double expected = acceptance_probability(log_ratio);
  const double passing = acceptance_probability(first);
  if (!rng.bernoulli(passing)) return {false, expected, {}};

  auxiliary_.propose(graph, blocks, workspace.path, workspace.proposed, rng);
  workspace.reverse.open_after(workspace.proposed);
  double correction = s;
  for (int k = count(blocks) - 1; k >= 0; --k) {
    correction += workspace.path.walk(workspace.reverse, blocks[k], rng);
    if (k > 0) workspace.path.finish(workspace.reverse, rng);
  }
  const double second = acceptance_probability(log_ratio - first + correction);
  return {rng.bernoulli(second), expected + second - expected / passing,
          graph.has(blocks[0]) ? correction : -correction};
}

void Exchange::note(int block, double surprise) {
  noted_.emplace_back(block, offset(block) + surprise);
}

void Exchange::learn() {
  for (const auto& [block, suggested] : noted_) {
    if (node_offsets_) {
      const double step = (suggested - offset(block)) / (2 * kOffsetMemory);
      const auto [i, j] = partition_->blocks()[block];
      for (const int end : {i, j}) (*node_offsets_)[end] += step;
    }
    evidence_[block] = std::min(evidence_[block] + 1, kOffsetMemory);
    offsets_[block] += (suggested - offset(block)) / (evidence_[block] + 1);
  }
  noted_.clear();
}

void Exchange::transfer(Archive& archive) {
  archive("auxiliary", auxiliary_)("offsets", offsets_)("evidence", evidence_);
  archive.if_set("node_offsets", node_offsets_);
}

}  // namespace blockggm
