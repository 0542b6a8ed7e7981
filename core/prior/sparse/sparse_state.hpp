#pragma once

#include <array>
#include <map>
#include <vector>

#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

/// The state of SparseBlocks in one chain. The constructor's arguments must outlive it.
class SparseBlockPrior : public PriorState {
 public:
  SparseBlockPrior(const SparseBlocks& sparse, const GraphPrior& theta, const BlockGraph& graph);

  double log_odds(int edge) const final;
  void log_odds_of_additions(int node, double* odds) const final;
  void flipped(int edge) final;
  void update(Rng& rng, bool is_leaving_start) override;
  const Partition* groups() const final { return &groups_; }
  double chance_of_full(int block) const final { return sized_[block]->full; }
  std::vector<LabelledArray> parameters() const override;
  void transfer(Archive& archive) override;

 protected:
  enum : int { kWithin, kBetween };

  /// What the density says of the linked blocks of one size.
  struct Sized {
    double first_edge = 0;  // The log probability of having one given edge and no other.
    double full = 0;
  };

  struct BlockClass {
    int blocks = 0;
    int linked = 0;
    bool learns_density = false;
    bool traces_theta = false;
    BlockDensity density{2, 2};
    double theta = 0.5;    // The odds of edges have it integrated out.
    double next_link = 0;  // The log odds of one more link.
    std::map<int, Sized> by_size;

    void transfer(Archive& archive) { archive("density", density)("theta", theta); }
  };

  /// Redraws each class's θ and density. The odds are then stale, until regroup().
  void redraw_classes(Rng& rng);
  void regroup(Partition groups);

  const BlockGraph* graph_;
  Partition groups_;
  std::array<BlockClass, 2> classes_;

 private:
  int class_of(int block) const { return groups_.blocks()[block].is_loop() ? kWithin : kBetween; }
  int block_of(int edge) const;
  double link_odds(int block, int others) const;
  void price_next_link(BlockClass& kind) const;
  void price_next_edge(int block);
  void price_densities();
  void recount();

  const GraphPrior* theta_;
  // By block of the groups.
  std::vector<int> counts_;
  std::vector<double> next_edge_;  // The log odds of one more edge, where there is one already.
  std::vector<const Sized*> sized_;
  mutable std::vector<double> by_group_;
};

/// Stands for the infinite log odds of a link whose θ is 0 or 1.
inline constexpr double kCertainLogOdds = 250;

}  // namespace blockggm
