#pragma once

#include <filesystem>
#include <future>
#include <map>

#include "drivers/job/tasks.hpp"
#include "io/checkpoint/result_state.hpp"
#include "io/checkpoint/work_folder.hpp"
#include "io/result/study.hpp"

namespace blockggm {

/// Writes a job's result from what is saved, one fit at a time and in their order. So the result of
/// a study can grow while its later fits still run. A file that is not published is removed.
class Assembly {
 public:
  /// A result that is not `complete` is marked so, and gets no saved state. `job` and `saved` must
  /// outlive this.
  Assembly(std::filesystem::path path, const Job& job, const EntrySource& saved,
           bool complete = true);

  /// The number of the next fit to be written.
  int next_fit() const { return next_fit_; }
  /// Writes that fit of a study, from ReviewChore::Answer::fit.
  void add(const Bytes& fit);
  /// Works out and writes all that is left, and moves the file to `output`, durably and in one
  /// step.
  void publish(const Provenance& provenance, const std::filesystem::path& output);

 private:
  void begin_study();
  void save_state_of_next_fit();

  struct Leftover {
    std::filesystem::path path;
    ~Leftover();
  };

  Leftover leftover_;
  const Job& job_;
  TaskList list_;
  const EntrySource& saved_;
  bool complete_;
  hdf5::File file_;
  std::optional<StudyWriter> study_;
  std::map<std::string, int> methods_, replicates_;  // Their places in the study's layout.
  std::optional<StateWriter> state_;
  int next_fit_ = 0;
  std::future<void> syncing_;
  std::int64_t synced_bytes_ = 0;
};

/// Where a result is put together. The folder must be locked.
std::filesystem::path assembly_file(const WorkFolder& folder);

}  // namespace blockggm
