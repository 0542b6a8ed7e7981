#pragma once

#include <filesystem>

#include "io/checkpoint/durable.hpp"
#include "io/checkpoint/entry.hpp"

namespace blockggm {

/// The folder OUT.h5.work, with the file NAME.ckpt for each entry. Anyone may read it at any time;
/// only the holder of its WorkLock writes.
///
/// A file is "BLOCKGGM", then the format version, the header's size and the header's checksum as
/// 64-bit little-endian numbers, then the header (an encoded record of the progress and the body's
/// size and checksum), then the body.
class WorkFolder final : public EntrySource {
 public:
  explicit WorkFolder(const std::filesystem::path& output) : path_(output.string() + ".work") {}

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path file(const std::string& name) const { return path_ / (name + ".ckpt"); }
  bool has(const std::string& name) const;
  bool has_entries() const;

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

  /// Replaces the entry in one step.
  void write(const std::string& name, const Entry& entry,
             Durability durability = Durability::kOnDisk) const;
  void remove(const std::string& name) const;
  /// Removes all entries and temporary files, and nothing else.
  void clear() const;

 private:
  std::optional<Entry> read_file(const std::string& name, bool with_body) const;

  std::filesystem::path path_;
};

}  // namespace blockggm
