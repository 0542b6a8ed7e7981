#include "core/gwishart/draws.hpp"

#include "core/base/parallel.hpp"
#include "core/gwishart/direct.hpp"
#include "core/gwishart/patch.hpp"

namespace blockggm {

void draw_by_gibbs(Precision& precision, const Graph& graph, int sweeps, Patch& patch, Rng& rng) {
  constexpr double kStartTolerance = 1e-4;
  Matrix start;
  DirectSampler(precision.shape(), precision.inverse_scale())
      .draw(graph, kStartTolerance, rng, start);
  precision.assign(start);
  for (int sweep = 0; sweep < sweeps; ++sweep) gibbs_sweep(precision, graph, patch, rng);
}

std::vector<Matrix> draw_gwishart(const GWishart& distribution, const DrawSettings& settings,
                                  const Rng& rng, std::int64_t first, int size, int threads) {
  const int p = distribution.graph.nodes();
  validate_gwishart(distribution.shape, distribution.inverse_scale, p);
  std::vector<Matrix> draws(size);
  std::vector<std::optional<DirectSampler>> direct(std::max(threads, 1));
  parallel_for(size, threads, [&](int item, int thread) {
    Rng stream = rng.stream(first + item);
    if (settings.method == DrawMethod::kDirect) {
      auto& sampler = direct[thread];
      if (!sampler) sampler.emplace(distribution.shape, distribution.inverse_scale);
      return sampler->draw(distribution.graph, settings.tolerance, stream, draws[item]);
    }
    Precision precision(distribution.shape, distribution.inverse_scale);
    Patch patch(p);
    draw_by_gibbs(precision, distribution.graph, settings.sweeps, patch, stream);
    draws[item] = precision.matrix();
  });
  return draws;
}

}  // namespace blockggm
