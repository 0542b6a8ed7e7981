#pragma once

#include <cstdint>
#include <vector>

#include "core/chain/network.hpp"

namespace blockggm {

/// Builds a network's ChainOutput from the iterations after burn-in, in bounded memory.
class Recorder {
 public:
  /// `problem` and `network` must outlive it.
  Recorder(const Problem& problem, const ChainSettings& settings, const SampledNetwork& network);

  void record(const StepReport& report);

  /// Brings the parts of the output that are not kept at every iteration up to date.
  const ChainOutput& output();

  void transfer(Archive& archive);

 private:
  /// Adds the edges of `blocks` to the sums, and finds `links_`. Returns their number.
  int add_edges(const std::vector<int>& blocks, const NetworkState& state, double weight);
  void count_visit(const std::vector<std::uint8_t>& links, const StepReport& report);
  void add_trace_point(int links, int edges, double weight);
  void add_draw(std::vector<int> blocks, const Matrix& values, double weight);

  const Problem* problem_;
  const SampledNetwork* network_;
  int max_draws_;
  ChainOutput output_;
  std::int64_t trace_interval_ = 1;
  std::int64_t draw_interval_;
  std::int64_t traced_proposals_ = 0;
  std::int64_t traced_accepted_ = 0;
  /// For each of output_.graphs, the most weight that it can have had before it was tracked.
  std::vector<double> untracked_weights_;
  int current_graph_ = -1;
  std::vector<std::uint8_t> links_;  // Under sparse blocks: 1 or 0 for each block of the groups.
};

}  // namespace blockggm
