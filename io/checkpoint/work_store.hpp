#pragma once

#include <chrono>
#include <future>
#include <map>
#include <memory>
#include <set>

#include "io/checkpoint/framing.hpp"
#include "io/checkpoint/work_folder.hpp"

namespace blockggm {

/// The entries of a working folder, whether they have files of their own or stand in batches.
///
/// A batch is the file batch.N.ckpt: named entries end to end, and then one without a name. Like
/// every checkpoint it is whole or absent. Of two states of a task, that with more steps counts.
class WorkStore final : public EntrySource {
 public:
  /// Starts empty, whatever the folder holds.
  explicit WorkStore(WorkFolder folder) : folder_(std::move(folder)) {}

  const WorkFolder& folder() const { return folder_; }
  /// Takes in what the folder holds now. Throws Refusal if a batch is damaged.
  void scan();

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

  /// Saves the entry at once, in its own file, after all earlier ones.
  void write(const std::string& name, const Entry& entry);
  /// Adds it to a batch, which a tick() starts to put on disk within `patience` seconds.
  void append(const std::string& name, const Entry& entry, double patience);
  void tick();
  /// Returns when all entries are on disk.
  void flush();

 private:
  using Clock = std::chrono::steady_clock;

  struct Place {
    EntryHeader header;
    int batch = 0;
    std::uint64_t offset = 0;  // Of the body.
  };
  using Places = std::map<std::string, Place>;

  std::filesystem::path batch_file(int batch) const;
  void scan_batch(int batch);
  /// Null unless the entry's latest state is in a batch.
  const Place* place_of(const std::string& name) const;
  void close_batch();
  void await_commit();

  WorkFolder folder_;
  std::set<std::string> own_files_;
  Places places_;
  int last_batch_ = 0;

  std::unique_ptr<NewFile> open_;  // The last batch, while it grows.
  Clock::time_point due_;
  std::map<int, CheckpointReader> uncommitted_;  // These stay open across the renaming.
  std::future<void> commit_;
};

}  // namespace blockggm
