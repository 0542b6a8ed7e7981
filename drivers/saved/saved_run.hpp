#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/chain/output.hpp"
#include "drivers/job/chores.hpp"
#include "drivers/job/tasks.hpp"
#include "io/checkpoint/result_state.hpp"
#include "io/checkpoint/work_store.hpp"

namespace blockggm {

/// The entry that describes the job. In a result it is a Job, and in a working folder a
/// JobUnderWay.
inline constexpr const char* kJobEntry = "job";

/// A working folder counts only while it has this: it is written first, and removed first.
struct JobUnderWay {
  Job job;
  Provenance provenance;
  bool replaces = false;  ///< Whether a file at the output is to be replaced, and not extended.

  void transfer(Archive& archive) {
    archive("job", job)("provenance", provenance)("replaces", replaces);
  }
};

template <class T>
Entry entry_of(const T& value) {
  return {{}, pack(save(value))};
}

/// The entry `name`, and the record in it. These throw Refusal if it is absent or damaged.
Entry required_entry(const EntrySource& source, const std::string& name);
Record read_record(const EntrySource& source, const std::string& name);

/// What is saved of a task that has begun, as a review takes it.
ReviewChore::Chain read_chain(const EntrySource& source, const Task& task);

/// A review, which does not judge, of what is saved of the fit.
ReviewChore read_review(const EntrySource& source, const TaskList& list, const FitTasks& fit,
                        double bfdr);

/// What the fit's chains that did not fail have learnt, without their draws.
std::vector<ChainOutput> read_chains_to_judge(const EntrySource& source, const TaskList& list,
                                              const FitTasks& fit);

/// All that is saved for an output: its working folder, over the result that it extends.
class SavedRun final : public EntrySource {
 public:
  /// With `ignore_existing`, only what is saved from now on. Throws Refusal if what is there is
  /// damaged or not ours.
  explicit SavedRun(const std::filesystem::path& output, bool ignore_existing = false);
  SavedRun(const SavedRun&) = delete;
  SavedRun& operator=(const SavedRun&) = delete;

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

  const WorkFolder& folder() const { return work_.folder(); }
  WorkStore& work() { return work_; }
  const std::optional<JobUnderWay>& under_way() const { return under_way_; }
  const std::optional<Job>& finished() const { return finished_; }

 private:
  WorkStore work_;
  std::optional<JobUnderWay> under_way_;
  std::optional<ResultState> result_;
  std::optional<Job> finished_;
};

/// Gives these findings to the saved input of a fit that was begun in a format that kept at most
/// its doubts.
void add_findings(SavedRun& saved, const TaskList& list, const Findings& findings);

/// `error`, which names a damaged file of the working folder, with what to do about it.
Refusal with_advice_to_remove(const Refusal& error);

/// Removes the working files so that a kill part way leaves nothing that counts.
void discard_work(const WorkFolder& folder);

}  // namespace blockggm
