#pragma once

#include "core/chain/network.hpp"
#include "core/rows/linking_term.hpp"

namespace blockggm {

/// The directed graph of the lags of `term`, which moves it in the course of its own update. The
/// blocks of `problem` are single arrows. It must outlive the network, as must `term`.
std::unique_ptr<SampledNetwork> arrow_network(const Problem& problem, LinkingTerm& term,
                                              const ChainSettings& settings, const Rng& stream,
                                              int index);

}  // namespace blockggm
