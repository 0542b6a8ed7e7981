#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>

namespace blockggm {

/// What happens when in a chain's burn-in. Iterations count from 0. All tuning ends with it, so
/// from then on the chain is a plain Markov chain.
struct BurnIn {
  std::int64_t length = 0;

  bool covers(std::int64_t iteration) const { return iteration < length; }
  bool ends_with(std::int64_t iteration) const { return iteration + 1 == length; }

  /// The observation model and learnt groups wait while the graph leaves its start. Otherwise they
  /// would bend to fit that graph, and hold the chain there.
  bool holds_model(std::int64_t iteration) const { return iteration < length / 16; }

  /// In the warm-up the graph is still far from the posterior, and says little of how to tune.
  bool warms_up(std::int64_t iteration) const { return iteration < length / 4; }
  /// From 0 to 1 over the warm-up.
  double warmth(std::int64_t iteration) const {
    return 4.0 * static_cast<double>(iteration) / static_cast<double>(length);
  }

  /// Whether the graph takes the blocks that a frame decisively calls for, after this iteration.
  bool climbs_after(std::int64_t iteration) const { return ends_part(iteration, {1, 4}); }
  /// Whether frames and rates of moves are rebuilt after it, from the window that it ends.
  bool ends_window(std::int64_t iteration) const { return ends_part(iteration, {2, 6, 11, 16}); }

 private:
  bool ends_part(std::int64_t iteration, std::initializer_list<int> sixteenths) const {
    return std::ranges::any_of(sixteenths,
                               [&](int part) { return iteration + 1 == length * part / 16; });
  }
};

}  // namespace blockggm
