#pragma once

#include <vector>

#include "core/sampler/chain_graph.hpp"
#include "core/sampler/collapsed/schedule.hpp"

namespace blockggm {

/// Under sparse blocks, the turns of moves that fill an empty block of the groups, or empty a full
/// one. Where linked blocks tend to be full, single edges would have to cross a valley of the
/// prior. Only small blocks get turns, and never according to the present graph.
class LinkSchedule {
 public:
  /// The arguments must outlive it.
  LinkSchedule(const Problem& problem, const ChainGraph& state);

  /// A path move is offered as often as the prior expects linked blocks to be full.
  void draw_paths(Rng& rng, std::vector<Turn>& turns) const;
  /// Swaps of a full block for an empty one, at the rates of the last adapt().
  void draw_swaps(Rng& rng, std::vector<Turn>& turns) const;

  /// The edges that `turn` flips, in an order whose reverse undoes it: those that leave, and then
  /// those that enter. None if it does not apply to the graph as it is.
  std::vector<int> edges_of(const Turn& turn) const;

  /// Ends a window of burn-in. Returns the edges that swaps will flip, in increasing order.
  std::vector<int> adapt(Survey& survey);

  void transfer(Archive& archive);

 private:
  struct Saved {
    std::vector<Rivalry> rivalries;

    void transfer(Archive& archive) { archive("rivalries", rivalries); }
  };

  /// Those of the present groups that are small, and not fixed.
  std::vector<int> small_blocks() const;
  std::vector<int> edges_in(int block) const;
  int count_present(const std::vector<int>& edges) const;

  const Problem* problem_;
  const ChainGraph* state_;
  std::vector<Rivalry> rivalries_;
};

}  // namespace blockggm
