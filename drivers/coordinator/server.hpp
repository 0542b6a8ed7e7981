#pragma once

#include "drivers/coordinator/network.hpp"

namespace blockggm {

/// The whole life of a rank other than 0: carries out orders until it is dismissed.
void serve(Network& network);

/// Rank 0's last act, whatever happened before: returns when all other ranks have agreed to leave.
void dismiss_servers(Network& network);

}  // namespace blockggm
