#include "core/prior/whole/whole_blocks.hpp"

#include <algorithm>

namespace blockggm {
namespace {

class WholeBlockPrior final : public PriorState {
 public:
  WholeBlockPrior(const GraphPrior& theta, const BlockGraph& graph)
      : theta_(&theta), graph_(&graph), blocks_(count(graph.indicators())) {
    for (int block = 0; block < blocks_ && !theta.treats_blocks_alike(); ++block) {
      own_odds_.push_back(theta.is_fixed(block) ? 0 : theta.log_odds(block, 0, blocks_));
    }
  }

  double log_odds(int block) const override {
    if (!own_odds_.empty()) return own_odds_[block];
    return theta_->log_odds(block, graph_->size() - (graph_->has(block) ? 1 : 0), blocks_);
  }

  void log_odds_of_additions(int node, double* odds) const override {
    const Partition& partition = graph_->partition();
    const int p = partition.variables();
    if (own_odds_.empty()) {
      const int others = std::min(graph_->size(), blocks_ - 1);
      std::fill_n(odds, p, theta_->is_fixed(0) ? 0 : theta_->log_odds(0, others, blocks_));
      return;
    }
    for (int k = 0; k < p; ++k) {
      odds[k] = k == node ? 0 : own_odds_[partition.block_between(node, k)];
    }
  }

 private:
  const GraphPrior* theta_;
  const BlockGraph* graph_;
  int blocks_;
  std::vector<double> own_odds_;  // Empty unless each block has a θ of its own.
};

}  // namespace

std::unique_ptr<PriorState> make_whole_block_prior(const GraphPrior& theta,
                                                   const BlockGraph& graph) {
  return std::make_unique<WholeBlockPrior>(theta, graph);
}

}  // namespace blockggm
