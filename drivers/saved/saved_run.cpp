#include "drivers/saved/saved_run.hpp"

#include <fmt/format.h>

namespace blockggm {

Entry required_entry(const EntrySource& source, const std::string& name) {
  auto entry = source.read(name);
  if (!entry)
    throw Refusal("damaged-state", fmt::format("the saved state has no entry '{}'", name));
  return std::move(*entry);
}

Record read_record(const EntrySource& source, const std::string& name) {
  const Entry entry = required_entry(source, name);
  try {
    return unpack(entry.body);
  } catch (const Refusal& error) {
    throw Refusal("damaged-state", fmt::format("{} in its entry '{}'", error.what(), name));
  }
}

ReviewChore::Chain read_chain(const EntrySource& source, const Task& task) {
  return {required_entry(source, task.entry()), task.index,
          std::get<ChainSettings>(task.method->settings).sampler.start};
}

ReviewChore read_review(const EntrySource& source, const TaskList& list, const FitTasks& fit,
                        double bfdr) {
  ReviewChore review;
  for (const int number : fit.tasks) {
    const Task& task = list.tasks()[number];
    if (source.progress(task.entry())) review.chains.push_back(read_chain(source, task));
  }
  if (!review.chains.empty()) review.input = required_entry(source, fit.entry()).body;
  review.bfdr = bfdr;
  return review;
}

std::vector<ChainOutput> read_chains_to_judge(const EntrySource& source, const TaskList& list,
                                              const FitTasks& fit) {
  std::vector<ChainOutput> chains;
  for (const int task : fit.tasks) {
    if (auto output = read_chain(source, list.tasks()[task]).output())
      chains.emplace_back(std::move(*output)).draws = std::vector<Draw>();
  }
  return chains;
}

SavedRun::SavedRun(const std::filesystem::path& output, bool ignore_existing)
    : work_(WorkFolder(output)) {
  if (ignore_existing) return;
  try {
    if (const auto entry = folder().read(kJobEntry)) {
      under_way_ = loaded<JobUnderWay>(unpack(entry->body));
    }
  } catch (const Refusal& error) {
    throw Refusal(
        "damaged-state",
        fmt::format(
            "{}. Nothing was changed. The other checkpoints cannot be checked without it; --force "
            "starts the run again",
            error.what()));
  }
  try {
    if (under_way_) work_.scan();
  } catch (const Refusal& error) {
    throw with_advice_to_remove(error);
  }
  if (!std::filesystem::exists(output) || (under_way_ && under_way_->replaces)) return;
  finished_ = loaded<Job>(read_record(result_.emplace(output), kJobEntry));
}

std::optional<Entry> SavedRun::read(const std::string& name) const {
  std::optional<Entry> entry;
  try {
    entry = work_.read(name);
  } catch (const Refusal& error) {
    throw with_advice_to_remove(error);
  }
  return entry || !result_ ? std::move(entry) : result_->read(name);
}

std::optional<TaskProgress> SavedRun::progress(const std::string& name) const {
  auto found = work_.progress(name);
  return found || !result_ ? std::move(found) : result_->progress(name);
}

void add_findings(SavedRun& saved, const TaskList& list, const Findings& findings) {
  if (findings.empty() || list.fits().empty()) return;
  const std::string name = list.fits().front().entry();
  if (!saved.progress(name)) return;
  auto input = loaded<FitInput>(read_record(saved, name));
  if (std::ranges::count(input.problem.findings, Finding::Level::kNote, &Finding::level) > 0)
    return;
  input.problem.findings = findings;
  saved.work().write(name, entry_of(input));
}

Refusal with_advice_to_remove(const Refusal& error) {
  return Refusal(
      "damaged-state",
      fmt::format(
          "{}. Nothing was changed. Remove that file and resume: only its own work is done again",
          error.what()));
}

void discard_work(const WorkFolder& folder) {
  folder.remove(kJobEntry);
  folder.clear();
}

}  // namespace blockggm
