#include "core/sampler/auxiliary.hpp"

#include "core/gwishart/draws.hpp"

namespace blockggm {

AuxiliaryMatrix::AuxiliaryMatrix(const Problem& problem, const Graph& graph, int refresh,
                                 Patch& patch, Rng rng)
    : refresh_(refresh), precision_(problem.shape, problem.inverse_scale) {
  restart(graph, patch, rng);
}

void AuxiliaryMatrix::restart(const Graph& graph, Patch& patch, Rng& rng) {
  constexpr int kStartingSweeps = 5;
  draw_by_gibbs(precision_, graph, kStartingSweeps, patch, rng);
}

void AuxiliaryMatrix::propose(const BlockGraph& graph, std::span<const int> blocks, BlockPath& path,
                              Patch& patch, Rng& rng) const {
  path.open(graph, precision_, blocks, true, patch);
  for (const int block : blocks) {
    path.walk(patch, block, rng);
    path.finish(patch, rng);
  }
  for (int pass = 0; pass < refresh_; ++pass) {
    for (const int block : blocks) path.refresh(patch, block, rng);
  }
}

}  // namespace blockggm
