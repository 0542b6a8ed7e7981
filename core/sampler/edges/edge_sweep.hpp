#pragma once

#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/edges/neighbourhood.hpp"
#include "core/sampler/edges/pair_exchange.hpp"
#include "core/sampler/edges/pair_move.hpp"
#include "core/sampler/edges/pair_schedule.hpp"
#include "core/sampler/moves.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The moves of a graph whose blocks are single edges, where D is diagonal. Each column of K in
/// turn is integrated out, gets these moves, and is drawn afresh:
///
///  - pair moves flip a few of its edges, each with the column at its other end;
///  - a scan offers each of its edges a flip;
///  - a relocation lifts one of its edges, and puts it down in proportion to the odds.
///
/// The first stages come from the PairMove and the Neighbourhood, and the second from the
/// PairExchange.
class EdgeSweep {
 public:
  /// The arguments must outlive the sweep.
  EdgeSweep(ChainGraph& graph, Precision& posterior, Exchange& exchange, const MovePlan& plan);

  /// Must follow any change in the exchange's guesses.
  void read_guesses();
  /// Visits every column, and sets `report.edges`. The numbers do not depend on `threads`.
  /// While it `learns`, the guesses and the schedule are tuned.
  void run(bool moves_pairs, bool learns, Rng& rng, StepReport& report, int threads);

  /// As Exchange::decide(), for other moves of single edges, with the PairExchange as the second
  /// stage. Calls stand between open_exchange() and close_exchange(), and need no accept().
  Decision decide(std::span<const int> edges, double log_ratio, Rng& rng);
  void open_exchange() { auxiliary_.begin(exchange_->auxiliary(), false); }
  void close_exchange() { auxiliary_.end(); }

  PairSchedule& schedule() { return schedule_; }

 private:
  void visit(int node, Rng& rng);
  void move_pair(int other, Rng& rng);
  void scan(Rng& rng);
  void relocate(int member, Rng& rng);

  /// The second stage of a flip that has passed the first. `weight` is 1 over the share of such
  /// flips that come to it. Keeps the auxiliary draw, and returns true, if the flip is accepted.
  bool confirm(int other, double weight, Rng& rng);
  /// Flips the edge to `other` in the graph, and brings the guesses up to date.
  void flip(int other);
  void write_guess(int other);
  double guess(int other) const;
  /// The first stage's log odds of an edge that is present.
  double log_odds(int member) const;
  /// Proposes the auxiliary draw for the edge as `is_present` says, and returns how far the
  /// edge's log odds then exceed the first stage's.
  double correction(int other, bool is_present, Rng& rng);

  int block(int other) const { return graph_->graph().partition().block_between(node_, other); }
  bool is_free(int other) const { return fixed_guesses_(other, node_) > -HUGE_VAL; }

  ChainGraph* graph_;
  Precision* precision_;
  Exchange* exchange_;
  const MovePlan* plan_;
  DeferredPrecision posterior_;
  DeferredPrecision auxiliary_;
  Neighbourhood neighbourhood_;
  PairMove pair_move_;
  PairExchange pair_exchange_;
  PairSchedule schedule_;
  Matrix fixed_guesses_;  // The part of −s that is free of the graph, and −∞ for a fixed edge.

  bool moves_pairs_ = false;
  bool learns_ = false;
  StepReport* report_ = nullptr;
  // The visit to one column.
  int node_ = 0;
  double own_term_ = 0;
  std::vector<int> common_;  // Each node's number of common neighbours with it.
  std::vector<std::uint8_t> is_member_;
  std::vector<int> order_;
  PaddedMatrix guesses_;  // −∞ for members.
  PaddedMatrix priors_;
  PaddedMatrix odds_;
  std::vector<double> passing_;  // Of each edge, in the scan.
};

}  // namespace blockggm
