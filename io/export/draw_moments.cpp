#include "io/export/draw_moments.hpp"

#include <fmt/format.h>

#include "core/posterior/entry_moments.hpp"
#include "io/export/text.hpp"

namespace blockggm {

std::string DrawMoments::describe() const {
  const auto edges = ((mean.array() != 0).count() - mean.rows()) / 2;
  return fmt::format("{} of a G-Wishart matrix, on a graph with {} and {}.", counted(draws, "draw"),
                     counted(mean.rows(), "node"), counted(edges, "edge"));
}

DrawMoments draw_moments(const ResultFile& file) {
  const hdf5::Dataset array = file.root().dataset("draws/precision");
  const hdf5::Shape shape = array.shape();
  if (shape.size() != 3 || shape[0] == 0 || shape[1] == 0) {
    throw InputError(array.file_name() + " holds no draws");
  }
  const std::int64_t p = shape[1];
  DrawMoments moments;
  const std::string scale = array.scale_path(1);
  if (!scale.empty() && file.root().dataset(scale).type() == hdf5::Type::kText) {
    moments.variables = file.root().dataset(scale).read<std::string>({0}, {p});
  }
  while (count(moments.variables) < p) {
    moments.variables.push_back(std::to_string(moments.variables.size() + 1));
  }

  EntryMoments sums(p);
  while (moments.draws < shape[0]) {
    const std::int64_t size = std::min(shape[0] - moments.draws, 1 + (1 << 17) / (p * p));
    const std::vector<double> batch = array.read<double>({moments.draws, 0, 0}, {size, p, p});
    for (std::int64_t i = 0; i < size; ++i) sums.add({&batch[i * p * p], p, p});
    moments.draws += size;
  }
  moments.mean = sums.mean();
  moments.deviation = sums.deviation();
  return moments;
}

}  // namespace blockggm
