#include "core/sampler/chain_graph.hpp"

namespace blockggm {

ChainGraph::ChainGraph(const Problem& problem, double density, Rng& rng, const PriorMaker& prior)
    : graph_(problem.partition) {
  const std::vector<double> priors = problem.block_priors();
  for (int block = 0; block < count(priors); ++block) {
    const bool is_fixed = priors[block] == 0 || priors[block] == 1;
    if (!is_fixed) free_blocks_.push_back(block);
    graph_.set(block, rng.bernoulli(is_fixed ? priors[block] : density));
  }
  prior_ = prior ? prior(graph_) : make_prior(problem, graph_);
}

double ChainGraph::log_prior_ratio(int block) const {
  double odds = prior_->log_odds(block);
  if (log_units_.size() > 0) {
    graph_.partition().for_each_edge(block,
                                     [&](int i, int j) { odds += log_units_[i] + log_units_[j]; });
  }
  return graph_.has(block) ? -odds : odds;
}

void ChainGraph::transfer(Archive& archive) {
  archive("graph", graph_)("prior", *prior_);
}

}  // namespace blockggm
