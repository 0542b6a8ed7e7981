#pragma once

#include <filesystem>

#include "io/checkpoint/entry.hpp"
#include "io/files/durable.hpp"

namespace blockggm {

/// The folder OUT.h5.work, with the file NAME.ckpt for an entry. Anyone may read it at any time;
/// only the holder of its WorkLock writes.
class WorkFolder final : public EntrySource {
 public:
  explicit WorkFolder(const std::filesystem::path& output) : path_(output.string() + ".work") {}

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path file(const std::string& name) const { return path_ / (name + ".ckpt"); }
  bool has(const std::string& name) const;
  /// Of the files that it has now.
  std::vector<std::string> names() const;

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

  /// Replaces the entry in one step.
  void write(const std::string& name, const Entry& entry,
             Durability durability = Durability::kOnDisk) const;
  void remove(const std::string& name) const;
  /// Removes all entries and temporary files, and nothing else.
  void clear() const;

 private:
  std::filesystem::path path_;
};

}  // namespace blockggm
