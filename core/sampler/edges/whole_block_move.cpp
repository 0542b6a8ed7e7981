#include "core/sampler/edges/whole_block_move.hpp"

#include <algorithm>

namespace blockggm {
namespace {

constexpr int kMostEdges = 36;

}  // namespace

WholeBlockMove::WholeBlockMove(const Problem& problem, ChainGraph& graph, Precision& posterior,
                               Exchange& exchange)
    : groups_(&problem.groups()),
      graph_(&graph),
      posterior_(&posterior),
      exchange_(&exchange),
      patch_(posterior.size()),
      workspace_(posterior.size()) {
  for (int block = 0; block < count(groups_->blocks()); ++block) {
    const int edges = groups_->edges_in(block);
    if (edges > 1 && edges <= kMostEdges && !problem.graph_prior.is_fixed(block))
      blocks_.push_back(block);
  }
}

void WholeBlockMove::run(Rng& rng, StepReport& report, int threads) {
  for (const int block : blocks_) {
    if (rng.bernoulli(graph_->prior().chance_of_full(block))) propose(block, rng, report, threads);
  }
}

void WholeBlockMove::propose(int block, Rng& rng, StepReport& report, int threads) {
  const BlockGraph& graph = graph_->graph();
  edges_.clear();
  groups_->for_each_edge(
      block, [&](int i, int j) { edges_.push_back(graph.partition().block_between(i, j)); });
  const bool is_full = graph.has(edges_.front());
  if (std::ranges::any_of(edges_, [&](int edge) { return graph.has(edge) != is_full; })) return;

  // A removal takes the edges in reverse, so that its guess is exactly the opposite.
  if (is_full) std::ranges::reverse(edges_);
  double prior = 0;
  double guess = 0;
  for (const int edge : edges_) {
    prior += graph_->log_prior_ratio(edge);
    guess += (is_full ? -1 : 1) * exchange_->guess(graph, edge);
    graph_->flip(edge);
  }
  for (const int edge : edges_) graph_->flip(edge);

  const BlockView view(graph.expanded(), *groups_);
  path_.open(view, *posterior_, {&block, 1}, {}, patch_);
  const double log_weight = path_.walk(patch_, block, rng);
  const Decision decision =
      exchange_->decide(view, {&block, 1}, log_weight + prior - guess, guess, workspace_, rng);
  ++report.proposals;
  if (report.edges.drift.size() > 0) {
    groups_->for_each_edge(block, [&](int i, int j) {
      report.edges.drift(i, j) += (is_full ? -1 : 1) * decision.acceptance;
    });
  }
  if (!decision.accepted) return;
  path_.finish(patch_, rng);
  patch_.commit(*posterior_, threads);
  exchange_->accept(workspace_, threads);
  for (const int edge : edges_) graph_->flip(edge);
  ++report.accepted;
}

}  // namespace blockggm
