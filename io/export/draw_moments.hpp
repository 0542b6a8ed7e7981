#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/result/read.hpp"

namespace blockggm {

/// The entrywise moments of a file of G-Wishart draws.
struct DrawMoments {
  std::int64_t draws = 0;
  std::vector<std::string> variables;
  Matrix mean;
  Matrix deviation;

  /// How many draws there are, and of what graph.
  std::string describe() const;
};

/// Reads the draws a few at a time.
DrawMoments draw_moments(const ResultFile& file);

}  // namespace blockggm
