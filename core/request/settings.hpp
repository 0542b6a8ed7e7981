#pragma once

#include "core/chain/settings.hpp"
#include "core/request/request.hpp"

// Settings as values, as a result records them. Where the option NAME is a matrix,
// NAME-value is what that came to: a number if it is no more than one, or else a digest,
// which starts with '#'.

namespace blockggm {

/// Of a symmetric matrix whose rows have these names, in whatever order.
std::string matrix_digest(const Matrix& values, const std::vector<std::string>& names);
/// Of a θ for each block, whatever the groups are called. The θ itself if all have the same.
std::string theta_digest(const GraphPrior& prior, const Partition& groups,
                         const std::vector<std::string>& variables);

/// What a chain's options came to.
Settings chain_settings(const ChainSettings& chain);

/// The value of a matrix of which a result of formats 1 to 3 recorded only a name.
inline constexpr std::string_view kUnrecorded = "an unrecorded matrix";

/// Those of a fit's `recorded` settings that have this role and are not at their defaults, each
/// spelt in one way. Fits of one posterior have the same.
Settings settings_in_role(const Settings& recorded, Option::Role role);

}  // namespace blockggm
