#include "io/result/write.hpp"

#include "core/compare/data_correlation.hpp"

namespace blockggm {
namespace {

template <class T>
void write_in_batches(hdf5::ArrayWriter& writer, std::vector<Axis> axes,
                      const Samples::Array& source) {
  constexpr std::size_t kBatchValues = 1 << 17;
  axes.insert(axes.end(), source.axes.begin(), source.axes.end());
  // Deflating is slow, and gains little on reals unless most of them are zero.
  const hdf5::Dataset array = writer.create<T>(
      source.name, axes, T{},
      source.kind == ValueKind::kDenseReal ? hdf5::Storage::kChecked : hdf5::Storage::kCompressed);
  const int draws = axes[1].size();
  hdf5::Shape size = array.shape();
  hdf5::Shape start(size.size());
  size[0] = 1;
  std::vector<T> batch;
  for (int chain = 0; chain < axes[0].size(); start[0] = ++chain) {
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
  hdf5::ArrayWriter writer(root.make_group(name));
  if (!samples.iterations.empty()) writer.write("iteration", samples.axes, samples.iterations);
  for (const Samples::Array& array : samples.arrays) {
    array.kind == ValueKind::kFlag ? write_in_batches<std::int8_t>(writer, samples.axes, array)
                                   : write_in_batches<double>(writer, samples.axes, array);
  }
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
