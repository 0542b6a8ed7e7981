#include <algorithm>

#include "core/analysis/arrays.hpp"
#include "core/posterior/pooling.hpp"

namespace blockggm {
namespace {

/// With no arrays yet. `iteration_at(chain, draw)` dates a place in the rectangle.
Samples dated_samples(const Alignment& alignment,
                      const std::function<std::int64_t(int, int)>& iteration_at) {
  const std::vector<int>& chains = alignment.chains();
  std::vector<std::int64_t> iterations;
  for (int chain = 0; chain < count(chains); ++chain) {
    for (int draw = 0; draw < alignment.length(); ++draw)
      iterations.push_back(iteration_at(chain, draw));
  }
  const auto second_chain = iterations.begin() + alignment.length();
  Samples samples;
  samples.axes = {{"chain", {}, {chains.begin(), chains.end()}},
                  {"draw", {}, {iterations.begin(), second_chain}}};
  if (!std::equal(second_chain, iterations.end(), iterations.begin()))
    samples.iterations = std::move(iterations);
  return samples;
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

}  // namespace

Samples stored_draws(const Result& result) {
  const Alignment alignment = Alignment::of_draws(result.chains);
  if (alignment.chains().empty()) return {};
  const auto draw_at = [&result, alignment](int chain, int draw) -> const Draw& {
    const int own = alignment.chains()[chain];
    return result.chains[own].draws[alignment.source(own, draw)];
  };
  Samples samples =
      dated_samples(alignment, [&](int chain, int draw) { return draw_at(chain, draw).iteration; });
  const auto add = [&](const std::string& name, std::vector<Axis> axes, ValueKind kind,
                       std::function<std::vector<double>(const Draw&)> values) {
    auto at = [draw_at, values = std::move(values)](int chain, int draw) {
      return values(draw_at(chain, draw));
    };
    samples.arrays.push_back({name, std::move(axes), std::move(at), kind});
  };

  const Problem& problem = result.problem;
  const ChainOutput& first = result.chains[alignment.chains().front()];
  const int p = count(problem.variables);
  add("block", square_axes("group", problem.groups().group_names()), ValueKind::kFlag,
      [&problem](const Draw& draw) {
        return block_flags(problem.groups(), linked_blocks(problem, draw));
      });
  const bool is_directed = problem.partition.is_directed();
  add(is_directed ? "coefficient" : "precision", square_axes("variable", problem.variables),
      10 * count(first.draws.back().entries) < p * p ? ValueKind::kReal : ValueKind::kDenseReal,
      [&problem, is_directed](const Draw& draw) {
        const Matrix values = draw.precision(problem.partition);
        return labelled("", {}, is_directed ? values : in_data_units(values, problem.scale)).values;
      });
  int offset = 0;
  for (const LabelledArray& parameter : first.parameters) {
    int size = 1;
    for (const Axis& axis : parameter.axes) size *= axis.size();
    add(parameter.name, parameter.axes, ValueKind::kReal, [offset, size](const Draw& draw) {
      return std::vector(&draw.parameters[offset], &draw.parameters[offset] + size);
    });
    offset += size;
  }
  if (std::ranges::any_of(first.draws, [](const Draw& draw) { return draw.weight != 1; })) {
    add("weight", {}, ValueKind::kReal, [](const Draw& draw) { return std::vector{draw.weight}; });
  }
  return samples;
}

Samples stored_traces(const Result& result) {
  const Alignment alignment = Alignment::of_traces(result.chains);
  if (alignment.chains().empty()) return {};
  Samples samples = dated_samples(alignment, [&](int chain, int draw) {
    const int own = alignment.chains()[chain];
    return result.chains[own].trace_iterations[alignment.source(own, draw)];
  });
  const std::vector<Trace>& traces = result.chains[alignment.chains().front()].traces;
  for (int trace = 0; trace < count(traces); ++trace) {
    const auto at = [values = alignment.trace(result.chains, trace)](int chain, int draw) {
      return std::vector{values[chain][draw]};
    };
    samples.arrays.push_back({traces[trace].name, {}, at});
  }
  return samples;
}

}  // namespace blockggm
