#pragma once

#include <memory>

#include "core/sampler/moves.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// The sampler that the settings name. A collapsed one makes only moves that are `allowed`.
std::unique_ptr<Sampler> make_sampler(const SamplerInputs& inputs, const Moves& allowed = {});

}  // namespace blockggm
