#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/chain/output.hpp"
#include "drivers/job/tasks.hpp"
#include "io/checkpoint/result_state.hpp"
#include "io/checkpoint/work_folder.hpp"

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

/// The record in the entry `name`. Throws InputError if it is absent or damaged.
Record read_record(const EntrySource& source, const std::string& name);

/// What the task's chain has learnt.
ChainOutput read_chain_output(const EntrySource& source, const Task& task);

/// The same for the fit's chains that did not fail, without their draws. `progress` is by task.
std::vector<ChainOutput> read_chains_to_judge(const EntrySource& source, const TaskList& list,
                                              const Fit& fit,
                                              std::span<const TaskProgress> progress);

/// Several sources as one. The first that has an entry gives it.
class LayeredSource : public EntrySource {
 public:
  void add(const EntrySource& source) { layers_.push_back(&source); }

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

 private:
  std::vector<const EntrySource*> layers_;
};

/// All that is saved for an output: its working folder, over the result that it extends.
class SavedRun final : public LayeredSource {
 public:
  /// With `ignore_existing`, only what is saved from now on. Throws InputError if what is there is
  /// damaged or not ours.
  explicit SavedRun(const std::filesystem::path& output, bool ignore_existing = false);
  SavedRun(const SavedRun&) = delete;
  SavedRun& operator=(const SavedRun&) = delete;

  const WorkFolder& folder() const { return folder_; }
  const std::optional<JobUnderWay>& under_way() const { return under_way_; }
  const std::optional<Job>& finished() const { return finished_; }

 private:
  WorkFolder folder_;
  std::optional<JobUnderWay> under_way_;
  std::optional<ResultState> result_;
  std::optional<Job> finished_;
};

/// Removes the working files so that a kill part way leaves nothing that counts.
void discard_work(const WorkFolder& folder);

}  // namespace blockggm
