#include "core/chain/recorder.hpp"

#include <algorithm>
#include <numbers>

#include "core/graph/centrality.hpp"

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

std::vector<LabelledArray> all_parameters(const Sampler& sampler, const ObservationModel& model) {
  std::vector<LabelledArray> parameters = model.parameters();
  for (LabelledArray& more : sampler.prior().parameters()) parameters.push_back(std::move(more));
  return parameters;
}

/// Of the rows behind the model's scatter matrix.
double log_likelihood(const Precision& precision, const ObservationModel& model) {
  const double constant = precision.size() * std::log(2 * std::numbers::pi);
  return 0.5 * (model.degrees() * (precision.log_determinant() - constant) -
                precision.matrix().cwiseProduct(model.scatter()).sum());
}

}  // namespace

Recorder::Recorder(const Problem& problem, const ChainSettings& settings, const Sampler& sampler,
                   const ObservationModel& model)
    : problem_(&problem), max_draws_(settings.max_draws), draw_interval_(settings.thin) {
  const int p = problem.partition.variables();
  output_.inclusion = InclusionTally(count(problem.partition.blocks()));
  if (problem.learns_groups()) {
    output_.groups.emplace(p);
  } else if (problem.sparse) {
    output_.links.emplace(count(problem.groups().blocks()));
  }
  if (settings.tallies_centralities) output_.centralities.emplace(p * kCentralities);
  output_.start_density = sampler.start_density();
  output_.precision_sum.setZero(p, p);
  output_.partial_correlation_sum.setZero(p, p);
  for (const char* name : {"graph_size", "edges", "log_likelihood", "acceptance", "weight"}) {
    output_.traces.push_back({name, {}});
  }
  output_.parameters = all_parameters(sampler, model);
  for (LabelledArray& parameter : output_.parameters) {
    parameter.values.clear();
    if (parameter.axes.empty()) output_.traces.push_back({parameter.name, {}});
  }
}

void Recorder::record(const StepReport& report, const Sampler& sampler,
                      const ObservationModel& model) {
  const std::int64_t iteration = ++output_.iterations;
  output_.weight += report.weight;
  output_.proposals += report.proposals;
  output_.accepted += report.accepted;
  output_.inclusion.add(sampler.graph().indicators(), report.weight, report.attempts, report.edges);
  add_moments(sampler, report.weight);
  const Graph& graph = sampler.graph().expanded();
  const Partition& groups = sampler.groups();
  const Vector variances = sampler.precision().covariance().view().diagonal();
  if (output_.centralities) {
    output_.centralities->add(
        centralities(sampler.precision().matrix(), graph, variances, groups.numbers()),
        report.weight);
  }
  const std::vector<std::uint8_t>& links = find_links(sampler.graph(), groups);
  if (output_.links) output_.links->add(links, report.weight);
  output_.groups ? output_.groups->add(groups, graph) : count_visit(links, report);

  if (iteration % trace_interval_ == 0 && count(output_.trace_iterations) >= kMostTracePoints) {
    halve(output_.trace_iterations);
    for (Trace& trace : output_.traces) halve(trace.values);
    trace_interval_ *= 2;
  }
  if (iteration % trace_interval_ == 0) {
    add_trace_point(sampler, model, static_cast<int>(std::ranges::count(links, 1)), report.weight);
  }

  if (max_draws_ == 0) return;
  if (iteration % draw_interval_ == 0 && count(output_.draws) == max_draws_) {
    halve(output_.draws);
    draw_interval_ *= 2;
  }
  if (iteration % draw_interval_ == 0) add_draw(sampler, model, report.weight);
}

const std::vector<std::uint8_t>& Recorder::find_links(const BlockGraph& graph,
                                                      const Partition& groups) {
  if (!problem_->sparse) return graph.indicators();
  links_.clear();
  for (const int edges : edge_counts(graph.expanded(), groups)) {
    links_.push_back(edges > 0 ? 1 : 0);
  }
  return links_;
}

void Recorder::add_moments(const Sampler& sampler, double weight) {
  const Matrix& precision = sampler.precision().matrix();
  scales_ = precision.diagonal().cwiseSqrt().cwiseInverse();
  for (int j = 0; j < precision.cols(); ++j) {
    output_.precision_sum(j, j) += weight * precision(j, j);
    output_.partial_correlation_sum(j, j) += weight;
    for (const int i : sampler.graph().expanded().neighbours(j)) {
      const double value = weight * precision(i, j);
      output_.precision_sum(i, j) += value;
      output_.partial_correlation_sum(i, j) -= value * (scales_[i] * scales_[j]);
    }
  }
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

void Recorder::add_trace_point(const Sampler& sampler, const ObservationModel& model, int links,
                               double weight) {
  const auto proposals = output_.proposals - std::exchange(traced_proposals_, output_.proposals);
  const auto accepted = output_.accepted - std::exchange(traced_accepted_, output_.accepted);
  output_.trace_iterations.push_back(output_.iterations);
  auto trace = output_.traces.begin();
  const auto append = [&](double value) { (trace++)->values.push_back(value); };
  append(links);
  append(sampler.graph().expanded().edges());
  append(log_likelihood(sampler.precision(), model));
  append(proposals > 0 ? static_cast<double>(accepted) / static_cast<double>(proposals) : 0);
  append(weight);
  if (trace == output_.traces.end()) return;
  for (const LabelledArray& parameter : all_parameters(sampler, model)) {
    if (parameter.axes.empty()) append(parameter.values.front());
  }
}

void Recorder::add_draw(const Sampler& sampler, const ObservationModel& model, double weight) {
  const Matrix& precision = sampler.precision().matrix();
  Draw draw{output_.iterations, weight, present_blocks(sampler.graph().indicators()), {}, {}};
  draw.entries.reserve(precision.rows() + sampler.graph().expanded().edges());
  for (const double value : precision.diagonal()) draw.entries.push_back(value);
  for (const int block : draw.blocks) {
    sampler.graph().partition().for_each_edge(
        block, [&](int i, int j) { draw.entries.push_back(precision(i, j)); });
  }
  for (const LabelledArray& parameter : all_parameters(sampler, model)) {
    draw.parameters.insert(draw.parameters.end(), parameter.values.begin(), parameter.values.end());
  }
  output_.draws.push_back(std::move(draw));
}

const ChainOutput& Recorder::output(const Sampler& sampler, const ObservationModel& model) {
  output_.model_totals = model.totals();
  output_.covariance_error = sampler.precision().covariance_error();
  return output_;
}

void Recorder::transfer(Archive& archive) {
  archive("output", output_)("trace_interval", trace_interval_)("draw_interval", draw_interval_);
  archive("traced_proposals", traced_proposals_)("traced_accepted", traced_accepted_);
  archive("untracked_weights", untracked_weights_)("current_graph", current_graph_);
}

}  // namespace blockggm
