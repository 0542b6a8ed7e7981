#pragma once

#include <cstdint>
#include <vector>

#include "core/base/random.hpp"
#include "core/gwishart/gwishart.hpp"

namespace blockggm {

enum class DrawMethod {
  kGibbs,  ///< Column Gibbs sweeps, whose error dies off with their number.
  kDirect  ///< Lenkoski's (2013) direct sampler, which is not exact. For reproduction only.
};

struct DrawSettings {
  DrawMethod method = DrawMethod::kGibbs;
  int sweeps = 50;          ///< Gibbs sweeps behind each independent draw.
  double tolerance = 1e-8;  ///< The direct sampler stops when a pass changes Σ by less than this.

  void transfer(Archive& archive) {
    archive("method", method)("sweeps", sweeps)("tolerance", tolerance);
  }
};

class Patch;
class Precision;

/// Moves `precision` to an independent draw under `graph`: `sweeps` Gibbs sweeps from a rough
/// direct draw. That start is nearly right for large b, which is where sweeps mix slowest.
void draw_by_gibbs(Precision& precision, const Graph& graph, int sweeps, Patch& patch, Rng& rng);

/// Draws number `first`, ..., `first + size − 1` of the independent sequence that `rng` names.
/// A draw depends on its number alone, not on `first` or `threads`.
std::vector<Matrix> draw_gwishart(const GWishart& distribution, const DrawSettings& settings,
                                  const Rng& rng, std::int64_t first, int size, int threads);

}  // namespace blockggm
