#include "core/chain/recorder.hpp"

#include <algorithm>

namespace blockggm {
namespace {

constexpr int kMostTracePoints = 1000;
constexpr int kMostTrackedGraphs = 64;

/// Keeps the second, fourth, ... of `values`.
template <class T>
void halve(std::vector<T>& values) {
  for (std::size_t k = 1; k < values.size(); k += 2) values[k / 2] = std::move(values[k]);
  values.resize(values.size() / 2);
}

std::vector<int> present_blocks(const std::vector<std::uint8_t>& indicators) {
  std::vector<int> blocks;
  for (auto next = indicators.begin();
       (next = std::find(next, indicators.end(), 1)) != indicators.end(); ++next) {
    blocks.push_back(static_cast<int>(next - indicators.begin()));
  }
  return blocks;
}

}  // namespace

Recorder::Recorder(const Problem& problem, const ChainSettings& settings,
                   const SampledNetwork& network)
    : problem_(&problem),
      network_(&network),
      max_draws_(settings.max_draws),
      draw_interval_(settings.thin) {
  const int p = problem.partition.variables();
  output_.inclusion = InclusionTally(count(problem.partition.blocks()));
  if (problem.learns_groups()) {
    output_.groups.emplace(p);
  } else if (problem.sparse) {
    output_.links.emplace(count(problem.groups().blocks()));
  }
  for (int k = 0; k < count(tallies()) && settings.tallies_centralities; ++k) {
    if (tallies()[k].is_kept(problem.groups(), problem.learns_groups()))
      output_.tallied[k].emplace(tallies()[k].series(problem.groups()));
  }
  output_.start_density = network.start_density();
  if (!problem.partition.is_directed()) output_.precision_sum.setZero(p, p);
  output_.edge_weight_sum.setZero(p, p);
  for (const char* name : {"graph_size", "edges", "log_likelihood", "acceptance", "weight"}) {
    output_.traces.push_back({name, {}});
  }
  output_.parameters = network.parameters();
  for (LabelledArray& parameter : output_.parameters) {
    parameter.values.clear();
    if (parameter.axes.empty()) output_.traces.push_back({parameter.name, {}});
  }
}

void Recorder::record(const StepReport& report) {
  const std::int64_t iteration = ++output_.iterations;
  output_.weight += report.weight;
  output_.proposals += report.proposals;
  output_.accepted += report.accepted;
  output_.inclusion.add(network_->present(), report.weight, report.attempts, report.edges);

  const NetworkState state = network_->state();
  for (int k = 0; k < count(tallies()); ++k) {
    const auto span = static_cast<double>(tallies()[k].span_of(iteration));
    if (auto& tally = output_.tallied[k]; tally && span > 0)
      tally->add(tallies()[k].measure(state), span * report.weight);
  }

  std::vector<int> blocks = present_blocks(network_->present());
  const int edges = add_edges(blocks, state, report.weight);
  const std::vector<std::uint8_t>& links = problem_->sparse ? links_ : network_->present();
  if (output_.links) output_.links->add(links, report.weight);
  output_.groups ? output_.groups->add(state.groups, *state.graph) : count_visit(links, report);

  if (iteration % trace_interval_ == 0 && count(output_.trace_iterations) >= kMostTracePoints) {
    halve(output_.trace_iterations);
    for (Trace& trace : output_.traces) halve(trace.values);
    trace_interval_ *= 2;
  }
  if (iteration % trace_interval_ == 0) {
    add_trace_point(static_cast<int>(std::ranges::count(links, 1)), edges, report.weight);
  }

  if (max_draws_ == 0) return;
  if (iteration % draw_interval_ == 0 && count(output_.draws) == max_draws_) {
    halve(output_.draws);
    draw_interval_ *= 2;
  }
  if (iteration % draw_interval_ == 0) add_draw(std::move(blocks), state.values, report.weight);
}

int Recorder::add_edges(const std::vector<int>& blocks, const NetworkState& state, double weight) {
  const Partition& partition = problem_->partition;
  const Partition& groups = state.groups;
  const Matrix& values = state.values;
  Matrix& precision = output_.precision_sum;
  Matrix& sizes = output_.edge_weight_sum;
  if (!partition.is_directed()) {
    precision.diagonal() += weight * values.diagonal();
    sizes.diagonal().array() += weight;
  }
  if (problem_->sparse) links_.assign(groups.blocks().size(), 0);
  int edges = 0;
  for (const int block : blocks) {
    partition.for_each_edge(block, [&](int i, int j) {
      ++edges;
      if (problem_->sparse)
        links_[groups.block_between(groups.group_of(i), groups.group_of(j))] = 1;
      sizes(i, j) += weight * edge_weight(partition, values(i, j), values(i, i), values(j, j));
      if (partition.is_directed()) return;
      sizes(j, i) = sizes(i, j);
      precision(j, i) = precision(i, j) += weight * values(i, j);
    });
  }
  return edges;
}

// The Space-Saving algorithm of Metwally et al. (2005): it tracks every graph that has more than
// 1/kMostTrackedGraphs of the weight.
void Recorder::count_visit(const std::vector<std::uint8_t>& links, const StepReport& report) {
  auto& graphs = output_.graphs;
  if (current_graph_ < 0 || report.accepted > 0) {
    std::vector<int> blocks = present_blocks(links);
    const auto bound = [&](int k) { return graphs[k].weight + untracked_weights_[k]; };
    int weakest = 0;
    for (current_graph_ = 0; current_graph_ < count(graphs); ++current_graph_) {
      if (graphs[current_graph_].blocks == blocks) break;
      if (bound(current_graph_) < bound(weakest)) weakest = current_graph_;
    }
    if (current_graph_ == kMostTrackedGraphs) {
      current_graph_ = weakest;
      untracked_weights_[weakest] = bound(weakest);
      graphs[weakest] = {std::move(blocks), 0};
    } else if (current_graph_ == count(graphs)) {
      graphs.push_back({std::move(blocks), 0});
      untracked_weights_.push_back(0);
    }
  }
  graphs[current_graph_].weight += report.weight;
}

void Recorder::add_trace_point(int links, int edges, double weight) {
  const auto proposals = output_.proposals - std::exchange(traced_proposals_, output_.proposals);
  const auto accepted = output_.accepted - std::exchange(traced_accepted_, output_.accepted);
  output_.trace_iterations.push_back(output_.iterations);
  auto trace = output_.traces.begin();
  const auto append = [&](double value) { (trace++)->values.push_back(value); };
  append(links);
  append(edges);
  append(network_->log_likelihood());
  append(proposals > 0 ? static_cast<double>(accepted) / static_cast<double>(proposals) : 0);
  append(weight);
  if (trace == output_.traces.end()) return;
  for (const LabelledArray& parameter : network_->parameters()) {
    if (parameter.axes.empty()) append(parameter.values.front());
  }
}

void Recorder::add_draw(std::vector<int> blocks, const Matrix& values, double weight) {
  Draw draw{output_.iterations, weight, std::move(blocks), {}, {}};
  for (const double value : values.diagonal()) draw.entries.push_back(value);
  for (const int block : draw.blocks) {
    problem_->partition.for_each_edge(block,
                                      [&](int i, int j) { draw.entries.push_back(values(i, j)); });
  }
  draw.entries.shrink_to_fit();
  for (const LabelledArray& parameter : network_->parameters()) {
    draw.parameters.insert(draw.parameters.end(), parameter.values.begin(), parameter.values.end());
  }
  output_.draws.push_back(std::move(draw));
}

const ChainOutput& Recorder::output() {
  if (const ObservationModel* model = network_->model()) output_.model_totals = model->totals();
  output_.covariance_error = network_->covariance_error();
  return output_;
}

void Recorder::transfer(Archive& archive) {
  if (!archive.loading()) output();
  archive("output", output_)("trace_interval", trace_interval_)("draw_interval", draw_interval_);
  archive("traced_proposals", traced_proposals_)("traced_accepted", traced_accepted_);
  archive("untracked_weights", untracked_weights_)("current_graph", current_graph_);
  if (archive.loading() && network_->model() != nullptr)
    network_->model()->restore_totals(output_.model_totals);
}

}  // namespace blockggm
