#include "io/result/write.hpp"

#include <fmt/core.h>

#include "core/analysis/arrays.hpp"
#include "io/hdf5/labelled.hpp"

namespace blockggm {
namespace {

void write_array(hdf5::ArrayWriter& writer, const LabelledArray& array, ValueKind kind) {
  const std::vector<double>& values = array.values;
  kind == ValueKind::kFlag
      ? writer.write(array.name, array.axes, std::vector<std::int8_t>(values.begin(), values.end()))
      : writer.write(array.name, array.axes, values);
}

void write_selection(const hdf5::Group& group, const Selection& selection) {
  group.set_text("selection", selection.rule == Selection::Rule::kBfdr ? "bfdr" : "median");
  group.set_real("bfdr_level", selection.level);
}

/// Writes all that ResultFile::fit() needs, with the selected graph and the verdict.
void write_estimates(hdf5::ArrayWriter& writer, const Result& result, Wording wording) {
  const PosteriorSummary& summary = result.summary;
  const hdf5::Group& group = writer.group();
  group.set_integer("chains", summary.chains);
  group.set_integer("iterations", summary.iterations);
  group.set_real("acceptance", summary.acceptance);
  group.set_real("covariance_error", summary.covariance_error);
  group.set_real("weight_evenness", summary.weight_evenness);
  group.set_integer("one_at_a_time", summary.is_one_at_a_time ? 1 : 0);
  if (summary.shared_start) group.set_real("shared_start", *summary.shared_start);
  group.set_integer("converged", result.verdict.converged ? 1 : 0);
  group.set_text("verdict", result.verdict.in_words(wording).text(" "));
  write_selection(group, result.selection);
  visit_estimates(result, std::bind_front(write_array, std::ref(writer)));

  std::vector<std::string> groups(summary.variables.size());
  for (int i = 0; i < count(groups); ++i)
    groups[i] = summary.partition.group_names()[summary.partition.group_of(i)];
  writer.write("variable_group", {variable_axis(summary.variables)}, groups);
}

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

}  // namespace

void write_fit(const hdf5::Group& root, const Result& result, Wording wording) {
  hdf5::ArrayWriter writer(root.make_group("summary"));
  write_estimates(writer, result, wording);
  visit_details(result, std::bind_front(write_array, std::ref(writer)));
  write_samples(root, "posterior", stored_draws(result));
  write_samples(root, "sample_stats", stored_traces(result));
}

std::vector<std::string> score_names() {
  std::vector<std::string> names(kFitScoreNames.begin(), kFitScoreNames.end());
  names.insert(names.end(), {"cpu_seconds", "converged"});
  return names;
}

std::optional<std::string> as_study_key(std::string_view name, std::string_view value) {
  if (name != "longer") return fmt::format("'{}{}{}'", name, value.empty() ? "" : " = ", value);
  return fmt::format(
      "put 'iterations = {}' in this method's section of the study file, and repeat the command "
      "with --resume, which keeps the work done. If the command has --iterations, which sets every "
      "method's length, raise that instead",
      value);
}

StudyWriter::StudyWriter(const hdf5::Group& root, StudyLayout layout, const Selection& selection)
    : root_(root), layout_(std::move(layout)) {
  layout_.scenarios.resize(layout_.replicates.size());
  const std::vector<Axis> axes = {{"method", layout_.methods, {}},
                                  {"replicate", layout_.replicates, {}}};
  hdf5::ArrayWriter writer(root.make_group("scores"));
  write_selection(writer.group(), selection);
  for (const std::string& name : score_names())
    scores_.push_back(writer.create(name, axes, std::nan("")));
  writer.write("scenario", {axes.back()}, layout_.scenarios);
}

void StudyWriter::add(int method, int replicate, const Result& result, const FitTruth& truth,
                      double cpu_seconds) const {
  hdf5::ArrayWriter writer(root_.make_group("fits/" + layout_.methods.at(method) + "/" +
                                            layout_.replicates.at(replicate)));
  write_estimates(writer, result, as_study_key);
  const std::vector<Axis> axes = square_axes("variable", result.problem.variables);
  write_array(writer, labelled("true_graph", axes, truth.graph.adjacency()), ValueKind::kFlag);
  if (truth.precision)
    write_array(writer, labelled("true_precision", axes, *truth.precision), ValueKind::kReal);

  const auto scores = score_fit(result.summary, result.selection, truth);
  std::vector<double> values(scores.begin(), scores.end());
  values.insert(values.end(), {cpu_seconds, result.verdict.converged ? 1.0 : 0.0});
  for (int score = 0; score < count(values); ++score)
    scores_[score].write<double>({method, replicate}, {1, 1}, {values[score]});
}

}  // namespace blockggm
