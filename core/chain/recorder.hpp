#pragma once

#include <cstdint>
#include <vector>

#include "core/chain/output.hpp"
#include "core/chain/settings.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// Builds a ChainOutput from the iterations after burn-in, in bounded memory.
class Recorder {
 public:
  Recorder(const Problem& problem, const ChainSettings& settings, const Sampler& sampler,
           const ObservationModel& model);

  void record(const StepReport& report, const Sampler& sampler, const ObservationModel& model);
  /// Brings the parts of the output that are not kept at every iteration up to date.
  const ChainOutput& output(const Sampler& sampler, const ObservationModel& model);
  /// The output as it last was, or as it was loaded.
  const ChainOutput& saved() const { return output_; }

  void transfer(Archive& archive);

 private:
  /// 1 or 0 for each block of the groups.
  const std::vector<std::uint8_t>& find_links(const BlockGraph& graph, const Partition& groups);
  void add_moments(const Sampler& sampler, double weight);
  void count_visit(const std::vector<std::uint8_t>& links, const StepReport& report);
  void add_trace_point(const Sampler& sampler, const ObservationModel& model, int links,
                       double weight);
  void add_draw(const Sampler& sampler, const ObservationModel& model, double weight);

  const Problem* problem_;
  int max_draws_;
  ChainOutput output_;
  std::int64_t trace_interval_ = 1;
  std::int64_t draw_interval_;
  std::int64_t traced_proposals_ = 0;
  std::int64_t traced_accepted_ = 0;
  /// For each of output_.graphs, the most weight that it can have had before it was tracked.
  std::vector<double> untracked_weights_;
  int current_graph_ = -1;
  Vector scales_;
  std::vector<std::uint8_t> links_;
};

}  // namespace blockggm
