#include "io/result/write.hpp"

#include "core/compare/data_correlation.hpp"

namespace blockggm {
namespace {

void write_in_batches(const hdf5::Dataset& array, const Samples::Array& source) {
  constexpr std::size_t kBatchValues = 1 << 17;
  hdf5::Shape size = array.shape();
  hdf5::Shape start(size.size());
  const std::int64_t chains = std::exchange(size[0], 1);
  const std::int64_t draws = size[1];
  std::vector<double> batch;
  for (int chain = 0; chain < chains; start[0] = ++chain) {
    for (int draw = 0; draw < draws; ++draw) {
      const std::vector<double> values = source.at(chain, draw);
      batch.insert(batch.end(), values.begin(), values.end());
      if (batch.size() < kBatchValues && draw + 1 < draws) continue;
      size[1] = draw + 1 - start[1];
      array.write(start, size, batch);
      start[1] = (draw + 1) % draws;
      batch.clear();
    }
  }
}

void write_samples(const hdf5::Group& root, const char* name, const Samples& samples) {
  if (samples.arrays.empty()) return;
  using hdf5::Storage;
  hdf5::ArrayBundle arrays;
  if (!samples.iterations.empty()) arrays.add("iteration", samples.axes, samples.iterations);
  for (const Samples::Array& array : samples.arrays) {
    std::vector<Axis> axes = samples.axes;
    axes.insert(axes.end(), array.axes.begin(), array.axes.end());
    hdf5::ArrayBundle::Values none;
    if (array.kind == ValueKind::kFlag) none = std::vector<std::int8_t>();
    // Deflating is slow, and gains little on reals unless most of them are zero.
    arrays.add(array.name, axes, none,
               array.kind == ValueKind::kDenseReal ? Storage::kChecked : Storage::kCompressed);
  }
  const hdf5::Group group = root.make_group(name);
  arrays.write_to(group);
  for (const Samples::Array& array : samples.arrays)
    write_in_batches(group.dataset(array.name), array);
}

/// The correlations of the rows, which a comparison's tests need.
void write_data(const hdf5::Group& root, const Problem& problem) {
  const auto data = problem.partition.is_directed() ? std::nullopt : data_correlation(problem);
  if (!data) return;
  NamedArrays arrays;
  arrays.set("degrees", data->degrees);
  arrays.add_matrix("correlation", square_axes("variable", problem.variables), data->values);
  arrays.write_to(root.make_group("data"));
}

void write_network(const hdf5::Group& summary, const hdf5::Group& rest, const Result& result,
                   Wording wording) {
  NamedArrays arrays = fit_estimates(result, wording);
  arrays.set("least_link", kDefaultLeastLink);
  visit_details(result, std::bind_front(&NamedArrays::add_array, &arrays));
  arrays.write_to(summary);
  write_samples(rest, "posterior", stored_draws(result));
  write_samples(rest, "sample_stats", stored_traces(result));
  write_data(rest, result.problem);
}

}  // namespace

NamedArrays fit_estimates(const Result& result, Wording wording) {
  const PosteriorSummary& summary = result.summary;
  NamedArrays arrays;
  arrays.set("chains", summary.chains);
  arrays.set("iterations", summary.iterations);
  arrays.set("acceptance", summary.acceptance);
  arrays.set("covariance_error", summary.covariance_error);
  arrays.set("weight_evenness", summary.weight_evenness);
  arrays.set("one_at_a_time", summary.is_one_at_a_time ? 1 : 0);
  if (summary.shared_start) arrays.set("shared_start", *summary.shared_start);
  if (summary.partition.is_directed()) arrays.set("directed", 1);
  arrays.set("converged", result.verdict.converged ? 1 : 0);
  arrays.set("verdict", result.verdict.in_words(wording).text(" "));
  arrays.add_selection(result.selection);
  arrays.add_findings(result.findings, wording);
  visit_estimates(result, std::bind_front(&NamedArrays::add_array, &arrays));
  arrays.add("variable_group", {variable_axis(summary.variables)}, summary.partition.labels());
  if (const auto& learnt = summary.learnt; learnt && learnt->agreement)
    arrays.add("given_group", {variable_axis(summary.variables)},
               learnt->agreement->given.labels());
  return arrays;
}

void write_fit(const hdf5::Group& root, const Result& result, Wording wording) {
  write_network(root.make_group("summary"), root, result, wording);
  for (const Result& network : result.networks) {
    const hdf5::Group own = root.make_group("networks/" + network.summary.name);
    write_network(own, own, network, wording);
  }
}

}  // namespace blockggm
