#include "io/result/write.hpp"

#include "core/analysis/arrays.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/result/comparison.hpp"

namespace blockggm {
namespace {

void write_array(hdf5::ArrayWriter& writer, const LabelledArray& array, ValueKind kind) {
  const std::vector<double>& values = array.values;
  kind == ValueKind::kFlag
      ? writer.write(array.name, array.axes, std::vector<std::int8_t>(values.begin(), values.end()))
      : writer.write(array.name, array.axes, values);
}

void write_doubts(hdf5::ArrayWriter& writer, const Findings& doubts, Wording wording) {
  writer.group().set_integer("doubts", count(doubts));
  if (doubts.empty()) return;
  std::vector<std::string> codes;
  std::vector<std::string> messages;
  for (const Finding& finding : doubts) {
    codes.push_back(finding.code);
    messages.push_back(worded(finding, wording));
  }
  const std::vector<Axis> axes{numbered_axis("doubt", count(doubts))};
  writer.write("doubt_code", axes, codes);
  writer.write("doubt_message", axes, messages);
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

void Attributes::add(std::string name, Value value) {
  names.push_back(std::move(name));
  values.push_back(std::move(value));
}

void Attributes::write_to(const hdf5::Group& group) const {
  for (int k = 0; k < count(names); ++k) {
    if (const auto* whole = std::get_if<std::int64_t>(&values[k]))
      group.set_integer(names[k], *whole);
    if (const auto* real = std::get_if<double>(&values[k])) group.set_real(names[k], *real);
    if (const auto* text = std::get_if<std::string>(&values[k])) group.set_text(names[k], *text);
  }
}

void add_selection(Attributes& attributes, const Selection& selection) {
  attributes.add("selection", selection.rule == Selection::Rule::kBfdr ? "bfdr" : "median");
  attributes.add("bfdr_level", selection.level);
}

Attributes fit_attributes(const Result& result, Wording wording) {
  const PosteriorSummary& summary = result.summary;
  Attributes attributes;
  attributes.add("chains", summary.chains);
  attributes.add("iterations", summary.iterations);
  attributes.add("acceptance", summary.acceptance);
  attributes.add("covariance_error", summary.covariance_error);
  attributes.add("weight_evenness", summary.weight_evenness);
  attributes.add("one_at_a_time", summary.is_one_at_a_time ? 1 : 0);
  if (summary.shared_start) attributes.add("shared_start", *summary.shared_start);
  attributes.add("converged", result.verdict.converged ? 1 : 0);
  attributes.add("verdict", result.verdict.in_words(wording).text(" "));
  add_selection(attributes, result.selection);
  return attributes;
}

std::vector<std::string> variable_groups(const Partition& partition) {
  std::vector<std::string> groups(partition.variables());
  for (int i = 0; i < count(groups); ++i)
    groups[i] = partition.group_names()[partition.group_of(i)];
  return groups;
}

void write_fit(const hdf5::Group& root, const Result& result, Wording wording) {
  hdf5::ArrayWriter writer(root.make_group("summary"));
  fit_attributes(result, wording).write_to(writer.group());
  write_doubts(writer, result.verdict.doubts, wording);
  visit_estimates(result, std::bind_front(write_array, std::ref(writer)));
  writer.write("variable_group", {variable_axis(result.summary.variables)},
               variable_groups(result.summary.partition));
  if (const auto& learnt = result.summary.learnt; learnt && learnt->agreement) {
    writer.write("given_group", {variable_axis(result.summary.variables)},
                 variable_groups(learnt->agreement->given));
  }
  visit_details(result, std::bind_front(write_array, std::ref(writer)));
  write_samples(root, "posterior", stored_draws(result));
  write_samples(root, "sample_stats", stored_traces(result));
  write_data_correlation(root, result.problem);
}

}  // namespace blockggm
