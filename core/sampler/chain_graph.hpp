#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/model/problem.hpp"

namespace blockggm {

/// Makes the prior that watches a graph, in place of the problem's own.
using PriorMaker = std::function<std::unique_ptr<PriorState>(const BlockGraph&)>;

/// A chain's graph and the state of its prior, which change together.
class ChainGraph {
 public:
  /// Starts with each free block present with probability `density`. `problem` must outlive it.
  ChainGraph(const Problem& problem, double density, Rng& rng, const PriorMaker& prior = {});
  ChainGraph(const ChainGraph&) = delete;
  ChainGraph& operator=(const ChainGraph&) = delete;

  const BlockGraph& graph() const { return graph_; }
  /// The blocks that the prior does not fix, in increasing order.
  const std::vector<int>& free_blocks() const { return free_blocks_; }
  const PriorState& prior() const { return *prior_; }
  /// The user's groups or, if they are learnt, the present ones.
  const Partition& groups() const {
    return prior_->groups() != nullptr ? *prior_->groups() : graph_.partition();
  }

  void flip(int block) {
    graph_.flip(block);
    prior_->flipped(block);
  }
  void update_prior(Rng rng, bool is_leaving_start) { prior_->update(rng, is_leaving_start); }
  void disperse_prior(int index) { prior_->disperse(index); }

  /// Samplers work with the constants of the problem's own D. In the units w of a Rescaling they
  /// differ by a known factor, I_G(b, w D w) = I_G(b, D) / Π_j w_j^(b + degree of j), which counts
  /// as part of the prior here.
  void set_units(const Vector& units) { log_units_ = units.array().log(); }
  /// Empty unless units have been set.
  const Vector& log_units() const { return log_units_; }

  /// log π(G with `block` flipped) − log π(G).
  double log_prior_ratio(int block) const;

  void transfer(Archive& archive);

 private:
  BlockGraph graph_;
  std::vector<int> free_blocks_;
  std::unique_ptr<PriorState> prior_;
  Vector log_units_;
};

}  // namespace blockggm
