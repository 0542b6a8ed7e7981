#include "drivers/saved/assemble.hpp"

#include <algorithm>

#include "drivers/job/running_trial.hpp"
#include "drivers/saved/attributes.hpp"
#include "drivers/saved/saved_run.hpp"
#include "io/result/assessment.hpp"

namespace blockggm {
namespace {

/// Writes nothing if no chain has left burn-in.
void assemble_fit(const hdf5::Group& root, const Job& job, const TaskList& list,
                  const EntrySource& saved) {
  std::vector<ChainOutput> chains;
  for (const Task& task : list.tasks()) {
    auto output = saved.progress(task.entry()) ? read_chain(saved, task).output() : std::nullopt;
    if (output) chains.push_back(std::move(*output));
  }
  if (chains.empty()) return;
  Problem problem = loaded<FitInput>(read_record(saved, list.fits().front().entry())).problem;
  if (const auto error = list.tasks().front().rule().shortfall(chains))
    problem.findings.push_back(target_missed("the fit", *error));
  const auto result =
      make_result(std::move(problem), std::move(chains), {Selection::Rule::kBfdr, job.bfdr});
  if (result) write_fit(root, *result);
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
  hdf5::ArrayBundle()
      .add("precision", axes, std::vector<double>(), hdf5::Storage::kPlain)
      .write_to(root.make_group("draws"));
  const hdf5::Dataset array = root.dataset("draws/precision");
  std::int64_t first = 0;
  for (const auto& [name, size] : chunks) {
    std::vector<double> cells = loaded<DrawChunk>(read_record(saved, name)).matrices(graph);
    cells.resize(size * p * p);  // A running job may have added to the chunk since it was counted.
    array.write({first, 0, 0}, {size, p, p}, cells);
    first += size;
  }
}

/// Writes nothing if no task has begun.
void assemble_assessment(const hdf5::Group& root, const TaskList& list, const EntrySource& saved) {
  if (list.fits().empty() || !saved.progress(list.fits().front().entry())) return;
  const auto input = loaded<AssessInput>(read_record(saved, list.fits().front().entry()));
  std::vector<std::optional<TrialOutcome>> outcomes(input.plan.trials());
  for (const Task& task : list.tasks()) {
    const auto progress = saved.progress(task.entry());
    if (progress && !progress->failed() && progress->steps == task.planned_steps())
      outcomes.at(task.index) = saved_outcome(read_record(saved, task.entry()));
  }
  StoredAssessment assessment{make_assessment(input.plan, outcomes), ""};
  if (assessment.best >= 0) assessment.command = input.commands.at(assessment.best);
  write_assessment(root, assessment);
}

/// `job` with the length that its fit reached, which the verdict may have decided.
Job with_length_reached(Job job, const EntrySource& saved) {
  const TaskList list(job);
  for (const Task& task : list.tasks()) {
    if (job.kind != JobKind::kFit || task.method->target_mcse) continue;
    const std::int64_t steps = saved.progress(task.entry()).value_or(TaskProgress{}).steps;
    std::int64_t& length = job.runs[task.run - job.runs.data()].methods.front().length;
    length = std::max(length, steps - task.burn_in());
  }
  return job;
}

}  // namespace

Assembly::Leftover::~Leftover() {
  std::error_code ignored;
  std::filesystem::remove(path, ignored);
}

Assembly::Assembly(std::filesystem::path path, const Job& job, const EntrySource& saved,
                   bool complete)
    : leftover_{std::move(path)},
      job_(job),
      list_(job),
      saved_(saved),
      complete_(complete),
      file_(hdf5::File::create(leftover_.path)) {
  if (job.kind == JobKind::kStudy) begin_study();
  if (job.kind == JobKind::kDraws) assemble_draws(file_, list_, saved);
  if (job.kind == JobKind::kAssessment) assemble_assessment(file_, list_, saved);
  if (job.kind == JobKind::kFit) assemble_fit(file_, job, list_, saved);
  if (complete) state_.emplace(file_).add(kJobEntry, entry_of(job));
}

void Assembly::begin_study() {
  StudyLayout layout;
  for (const Run& run : job_.runs) {
    for (const Method& method : run.methods) {
      if (methods_.emplace(method.name, count(methods_)).second)
        layout.methods.push_back(method.name);
    }
    for (const DataSet& set : run.data_sets) {
      if (!replicates_.emplace(set.label, count(replicates_)).second) continue;
      layout.replicates.push_back(set.label);
      if (!set.scenario.empty()) layout.scenarios.push_back(set.scenario);
    }
  }
  study_.emplace(file_, std::move(layout), Selection{Selection::Rule::kBfdr, job_.bfdr});
}

void Assembly::add(const Bytes& fit) {
  const FitTasks& place = list_.fits()[next_fit_];
  if (!fit.empty()) {
    study_.value().add(methods_.at(place.method), replicates_.at(place.data_set->label),
                       loaded<StudyFit>(decode(fit)));
  }
  save_state_of_next_fit();
}

void Assembly::save_state_of_next_fit() {
  const FitTasks& fit = list_.fits()[next_fit_++];
  if (!state_) return;
  state_->add(fit.entry(), required_entry(saved_, fit.entry()));
  for (const int task : fit.tasks) {
    const std::string name = list_.tasks()[task].entry();
    state_->add(name, required_entry(saved_, name));
  }
  // Another thread keeps the disk busy, so that little is left to wait for at the end.
  constexpr std::int64_t kBytesBetweenSyncs = 32 << 20;
  if (state_->size() < synced_bytes_ + kBytesBetweenSyncs) return;
  if (syncing_.valid() && syncing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return;
  if (syncing_.valid()) syncing_.get();
  synced_bytes_ = state_->size();
  syncing_ = std::async(std::launch::async, sync_file, leftover_.path);
}

void Assembly::publish(const Provenance& provenance, const std::filesystem::path& output) {
  while (next_fit_ < count(list_.fits())) {
    study_ ? add(read_review(saved_, list_, list_.fits()[next_fit_], job_.bfdr).run().fit)
           : save_state_of_next_fit();
  }
  if (study_) study_->finish();
  if (state_) state_->finish();
  write_job_attributes(file_, with_length_reached(job_, saved_), provenance, complete_);
  file_.close();
  if (syncing_.valid()) syncing_.get();
  commit_file(leftover_.path, output);
}

std::filesystem::path assembly_file(const WorkFolder& folder) {
  return folder.path() / "result.h5.tmp";
}

}  // namespace blockggm
