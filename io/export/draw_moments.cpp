#include "io/export/draw_moments.hpp"

#include <fmt/format.h>

#include "core/posterior/entry_moments.hpp"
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
  EntryMoments sums(count(draws.variables()));
  for (std::int64_t draw = 0; draw < draws.size(); ++draw) sums.add(draws.precision(draw));
  return {draws.size(), draws.variables(), sums.mean(), sums.deviation()};
}

}  // namespace blockggm
