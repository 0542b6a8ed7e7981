#include "drivers/saved/assemble.hpp"

#include <algorithm>
#include <map>

#include "drivers/job/tasks.hpp"
#include "drivers/saved/attributes.hpp"
#include "drivers/saved/saved_run.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/result/write.hpp"

namespace blockggm {
namespace {

struct SavedFit {
  Result result;
  FitInput input;  ///< Its problem has gone to the result.
  double cpu_seconds = 0;
};

/// Nothing if no chain of the fit has left burn-in.
std::optional<SavedFit> read_fit(const Job& job, const TaskList& list, const Fit& fit,
                                 const EntrySource& saved) {
  std::vector<ChainOutput> chains;
  double cpu_seconds = 0;
  for (const int task : fit.tasks) {
    const auto progress = saved.progress(list.tasks()[task].entry());
    if (!progress) continue;
    cpu_seconds += progress->cpu_seconds;
    if (!progress->failed()) chains.push_back(read_chain_output(saved, list.tasks()[task]));
  }
  if (chains.empty()) return std::nullopt;
  auto input = loaded<FitInput>(read_record(saved, fit.entry()));
  auto result = make_result(std::exchange(input.problem, {}), std::move(chains),
                            {Selection::Rule::kBfdr, job.bfdr});
  if (!result) return std::nullopt;
  return SavedFit{std::move(*result), std::move(input), cpu_seconds};
}

void assemble_study(const hdf5::Group& root, const Job& job, const TaskList& list,
                    const EntrySource& saved) {
  StudyLayout layout;
  std::map<std::string, int> methods, replicates;
  for (const Run& run : job.runs) {
    for (const Method& method : run.methods) {
      if (methods.emplace(method.name, count(methods)).second)
        layout.methods.push_back(method.name);
    }
    for (const DataSet& set : run.data_sets) {
      if (!replicates.emplace(set.label, count(replicates)).second) continue;
      layout.replicates.push_back(set.label);
      if (!set.scenario.empty()) layout.scenarios.push_back(set.scenario);
    }
  }
  const StudyWriter writer(root, layout, {Selection::Rule::kBfdr, job.bfdr});
  for (const Fit& fit : list.fits()) {
    if (const auto read = read_fit(job, list, fit, saved)) {
      const FitInput& input = read->input;
      writer.add(methods.at(fit.method), replicates.at(fit.data_set->label), read->result,
                 {input.true_graph.value(), input.true_precision}, read->cpu_seconds);
    }
  }
}

/// Uncompressed and in one piece, which keeps writing far quicker than drawing.
void assemble_draws(const hdf5::Group& root, const TaskList& list, const EntrySource& saved) {
  std::vector<std::pair<std::string, std::int64_t>> chunks;
  std::int64_t total = 0;
  for (const Task& task : list.tasks()) {
    const auto progress = saved.progress(task.entry());
    if (progress && !progress->failed())
      total += chunks.emplace_back(task.entry(), progress->steps).second;
  }
  if (total == 0) return;
  const auto input = loaded<DrawInput>(read_record(saved, list.fits().front().entry()));
  const Graph& graph = input.distribution.graph;
  const std::int64_t p = graph.nodes();
  std::vector<Axis> axes = square_axes("variable", input.variables);
  axes.insert(axes.begin(), numbered_axis("draw", total));
  hdf5::ArrayWriter writer(root.make_group("draws"));
  const hdf5::Dataset array = writer.group().create<double>("precision", {total, p, p});
  for (int axis = 0; axis < count(axes); ++axis) {
    writer.define(axes[axis]);
    array.attach_scale(axis, writer.group().dataset(axes[axis].name));
  }
  std::int64_t first = 0;
  for (const auto& [name, size] : chunks) {
    std::vector<double> cells = loaded<DrawChunk>(read_record(saved, name)).matrices(graph);
    cells.resize(size * p * p);  // A running job may have added to the chunk since it was counted.
    array.write({first, 0, 0}, {size, p, p}, cells);
    first += size;
  }
}

void assemble_findings(const hdf5::Group& root, const Job& job, const TaskList& list,
                       const EntrySource& saved) {
  if (job.kind == JobKind::kStudy) return assemble_study(root, job, list, saved);
  if (job.kind == JobKind::kDraws) return assemble_draws(root, list, saved);
  if (list.fits().empty()) return;
  if (const auto read = read_fit(job, list, list.fits().front(), saved)) {
    write_fit(root, read->result);
  }
}

/// The one entry that describes a finished job.
class FinishedJobSource final : public EntrySource {
 public:
  explicit FinishedJobSource(const Job& job) : entry_(entry_of(job)) {}

  std::optional<Entry> read(const std::string& name) const override {
    return name == kJobEntry ? std::optional(entry_) : std::nullopt;
  }
  std::optional<TaskProgress> progress(const std::string& name) const override {
    return name == kJobEntry ? std::optional(entry_.progress) : std::nullopt;
  }

 private:
  Entry entry_;
};

void assemble_state(const hdf5::Group& root, const Job& job, const TaskList& list,
                    const EntrySource& saved) {
  std::vector<std::string> names{kJobEntry};
  for (const Fit& fit : list.fits()) {
    names.push_back(fit.entry());
    for (const int task : fit.tasks) names.push_back(list.tasks()[task].entry());
  }
  const FinishedJobSource description(job);
  LayeredSource all;
  all.add(description);
  all.add(saved);
  write_result_state(root, names, all);
}

/// `job` with the length that its fit reached, which the verdict may have decided.
Job with_length_reached(Job job, const EntrySource& saved) {
  const TaskList list(job);
  for (const Task& task : list.tasks()) {
    if (job.kind != JobKind::kFit || task.run->target_mcse) continue;
    const std::int64_t steps = saved.progress(task.entry()).value_or(TaskProgress{}).steps;
    std::int64_t& length = job.runs[task.run - job.runs.data()].methods.front().length;
    length = std::max(length, steps - task.burn_in());
  }
  return job;
}

void assemble(const std::filesystem::path& path, const Job& job, const Provenance& provenance,
              const EntrySource& saved, bool complete) {
  const TaskList list(job);
  const hdf5::File file = hdf5::File::create(path);
  write_job_attributes(file, with_length_reached(job, saved), provenance, complete);
  assemble_findings(file, job, list, saved);
  if (complete) assemble_state(file, job, list, saved);
  file.close();
}

}  // namespace

void publish_result(const std::filesystem::path& output, const WorkFolder& folder, const Job& job,
                    const Provenance& provenance, const EntrySource& saved) {
  const std::filesystem::path temporary = folder.path() / "result.h5.tmp";
  try {
    assemble(temporary, job, provenance, saved, true);
  } catch (...) {
    std::error_code ignored;
    std::filesystem::remove(temporary, ignored);
    throw;
  }
  commit_file(temporary, output);
}

void write_unfinished_result(const std::filesystem::path& path, const Job& job,
                             const Provenance& provenance, const EntrySource& saved) {
  assemble(path, job, provenance, saved, false);
}

}  // namespace blockggm
