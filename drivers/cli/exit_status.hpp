#pragma once

namespace blockggm {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitStopped = 75;  ///< Stopped early, and resumable.

}  // namespace blockggm
