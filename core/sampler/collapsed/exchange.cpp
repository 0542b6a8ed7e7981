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
    : closed_form_(problem),
      auxiliary_(problem, graph, refresh, patch, rng),
      offsets_(problem.partition.blocks().size()),
      evidence_(offsets_.size()) {}

Decision Exchange::decide(const BlockGraph& graph, std::span<const int> blocks, double log_ratio,
                          double s, ExchangeWorkspace& workspace, Rng& rng) const {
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

void Exchange::accept(ExchangeWorkspace& workspace, int threads) {
  workspace.proposed.commit(auxiliary_.precision(), threads);
}

void Exchange::sweep(const Graph& graph, Patch& patch, Rng& rng, int threads) {
  gibbs_sweep(auxiliary_.precision(), graph, patch, rng, threads);
}

void Exchange::note(int block, double surprise) {
  noted_.emplace_back(block, offsets_[block] + surprise);
}

void Exchange::learn() {
  for (const auto& [block, offset] : noted_) {
    evidence_[block] = std::min(evidence_[block] + 1, kOffsetMemory);
    offsets_[block] += (offset - offsets_[block]) / (evidence_[block] + 1);
  }
  noted_.clear();
}

void Exchange::transfer(Archive& archive) {
  archive("auxiliary", auxiliary_)("offsets", offsets_)("evidence", evidence_);
}

}  // namespace blockggm
