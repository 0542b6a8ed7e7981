#include "io/export/draw_moments.hpp"

#include <fmt/format.h>

#include "core/rows/totals.hpp"
#include "io/export/text.hpp"
#include "io/result/stored_draws.hpp"

namespace blockggm {

std::string DrawMoments::describe() const {
  const auto edges = ((mean.array() != 0).count() - mean.rows()) / 2;
  return fmt::format("{} of a G-Wishart matrix, on a graph with {} and {}.", counted(draws, "draw"),
                     counted(mean.rows(), "node"), counted(edges, "edge"));
}

DrawMoments draw_moments(const ResultFile& file) {
  const StoredDraws draws(file.root(), {}, "draws");
  const Matrix first = draws.precision(0);  // Measuring from it keeps the squares accurate.
  RunningMean steps, squares;
  for (std::int64_t draw = 0; draw < draws.size(); ++draw) {
    const Matrix step = draws.precision(draw) - first;
    steps.add(step, 1);
    squares.add(step.cwiseAbs2(), 1);
  }
  const Matrix variance = (squares.mean() - steps.mean().cwiseAbs2()) / (1 - 1 / steps.weight());
  return {draws.size(), draws.variables(), first + steps.mean(), variance.cwiseSqrt()};
}

}  // namespace blockggm
