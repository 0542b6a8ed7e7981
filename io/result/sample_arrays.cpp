#include <algorithm>

#include "core/posterior/pooling.hpp"
#include "io/result/arrays.hpp"

namespace blockggm {
namespace {

/// Writes arrays whose first axes are (chain, draw). `draw` is marked by the iteration.
class SampleWriter {
 public:
  /// `iteration_of(chain, point)` dates a chain's own stored points.
  template <class Date>
  SampleWriter(const hdf5::Group& group, const Alignment& alignment, Date iteration_of)
      : writer_(group), alignment_(alignment) {
    const std::vector<int>& chains = alignment.chains();
    std::vector<std::int64_t> iterations;
    for (const int chain : chains) {
      for (int point = 0; point < alignment.length(); ++point) {
        iterations.push_back(iteration_of(chain, alignment.source(chain, point)));
      }
    }
    const auto second_chain = iterations.begin() + alignment.length();
    axes_ = {{"chain", {}, {chains.begin(), chains.end()}},
             {"draw", {}, {iterations.begin(), second_chain}}};
    if (!std::equal(second_chain, iterations.end(), iterations.begin())) {
      writer_.write("iteration", axes_, iterations);
    }
  }

  /// `values_of(chain, point)` gives the values over `axes` at one of a chain's own points.
  template <class T, class Values>
  void write(const std::string& name, const std::vector<Axis>& axes, Values values_of,
             hdf5::Storage storage = hdf5::Storage::kCompressed) {
    constexpr std::size_t kBatchValues = 1 << 17;
    std::vector<Axis> all_axes = axes_;
    all_axes.insert(all_axes.end(), axes.begin(), axes.end());
    const hdf5::Dataset array = writer_.create<T>(name, all_axes, T{}, storage);
    hdf5::Shape size = array.shape();
    hdf5::Shape start(size.size());
    size[0] = 1;
    std::vector<T> batch;
    for (const int chain : alignment_.chains()) {
      for (int point = 0; point < alignment_.length(); ++point) {
        const std::vector<T> values = values_of(chain, alignment_.source(chain, point));
        batch.insert(batch.end(), values.begin(), values.end());
        if (batch.size() < kBatchValues && point + 1 < alignment_.length()) continue;
        size[1] = point + 1 - start[1];
        array.write(start, size, batch);
        start[1] = (point + 1) % alignment_.length();
        batch.clear();
      }
      ++start[0];
    }
  }

 private:
  hdf5::ArrayWriter writer_;
  Alignment alignment_;
  std::vector<Axis> axes_;
};

/// Deflating is slow, and gains little on reals unless most of them are zero.
hdf5::Storage precision_storage(const Draw& draw, int p) {
  return 10 * count(draw.entries) < p * p ? hdf5::Storage::kCompressed : hdf5::Storage::kChecked;
}

/// The blocks of the groups that have an edge in `draw`, perhaps more than once.
std::vector<int> linked_blocks(const Problem& problem, const Draw& draw) {
  if (!problem.sparse) return draw.blocks;
  const Partition& groups = problem.groups();
  std::vector<int> blocks;
  for (const int edge : draw.blocks) {
    const auto [i, j] = problem.partition.blocks()[edge];
    blocks.push_back(groups.block_between(groups.group_of(i), groups.group_of(j)));
  }
  return blocks;
}

void write_draw_arrays(const hdf5::Group& root, const Problem& problem,
                       std::span<const ChainOutput> chains) {
  const Alignment alignment = Alignment::of_draws(chains);
  if (alignment.chains().empty()) return;
  const ChainOutput& first = chains[alignment.chains().front()];
  const Partition& partition = problem.partition;
  const auto draw = [&](int chain, int point) -> const Draw& { return chains[chain].draws[point]; };
  SampleWriter writer(root.make_group("posterior"), alignment,
                      [&](int chain, int point) { return draw(chain, point).iteration; });

  writer.write<std::int8_t>("block", hdf5::square_axes("group", problem.groups().group_names()),
                            [&](int chain, int point) {
                              return block_flags(problem.groups(),
                                                 linked_blocks(problem, draw(chain, point)));
                            });
  writer.write<double>(
      "precision", hdf5::square_axes("variable", problem.variables),
      [&](int chain, int point) {
        return row_major(in_data_units(draw(chain, point).precision(partition), problem.scale));
      },
      precision_storage(first.draws.back(), partition.variables()));

  int offset = 0;
  for (const LabelledArray& parameter : first.parameters) {
    int size = 1;
    for (const Axis& axis : parameter.axes) size *= axis.size();
    writer.write<double>(parameter.name, parameter.axes, [&](int chain, int point) {
      const auto begin = draw(chain, point).parameters.begin() + offset;
      return std::vector<double>(begin, begin + size);
    });
    offset += size;
  }

  const auto is_weighted = [](const Draw& stored) { return stored.weight != 1; };
  if (std::none_of(first.draws.begin(), first.draws.end(), is_weighted)) return;
  writer.write<double>(
      "weight", {}, [&](int chain, int point) { return std::vector{draw(chain, point).weight}; });
}

void write_trace_arrays(const hdf5::Group& root, std::span<const ChainOutput> chains) {
  const Alignment alignment = Alignment::of_traces(chains);
  if (alignment.chains().empty()) return;
  SampleWriter writer(root.make_group("sample_stats"), alignment,
                      [&](int chain, int point) { return chains[chain].trace_iterations[point]; });
  const std::vector<Trace>& traces = chains[alignment.chains().front()].traces;
  for (int trace = 0; trace < count(traces); ++trace) {
    writer.write<double>(traces[trace].name, {}, [&](int chain, int point) {
      return std::vector{chains[chain].traces.at(trace).values.at(point)};
    });
  }
}

}  // namespace

void write_samples(const hdf5::Group& root, const Problem& problem,
                   std::span<const ChainOutput> chains) {
  write_draw_arrays(root, problem, chains);
  write_trace_arrays(root, chains);
}

}  // namespace blockggm
