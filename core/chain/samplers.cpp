#include "core/chain/samplers.hpp"

#include "core/sampler/bdrj.hpp"
#include "core/sampler/birth_death.hpp"
#include "core/sampler/blocks/block_sampler.hpp"
#include "core/sampler/edges/edge_sampler.hpp"

namespace blockggm {

std::unique_ptr<Sampler> make_sampler(const SamplerInputs& inputs, const Moves& allowed) {
  const SamplerKind kind = inputs.settings.kind;
  if (kind == SamplerKind::kBdrj) return std::make_unique<BdrjSampler>(inputs);
  if (kind == SamplerKind::kBirthDeath) return std::make_unique<BirthDeathSampler>(inputs);
  const MovePlan plan = plan_moves(inputs.problem, inputs.posterior_shape(), allowed);
  if (plan.sweeps_edges) return std::make_unique<EdgeSampler>(inputs, plan);
  return std::make_unique<BlockSampler>(inputs, plan);
}

}  // namespace blockggm
