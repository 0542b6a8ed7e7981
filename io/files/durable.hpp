#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

// Files that are either whole or absent, whenever the process is killed. Failures throw
// std::runtime_error, naming the file and the cause, and leave the earlier file as it was.

namespace blockggm {

/// Owns a file descriptor, which may be −1.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  int number() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// kCached is for what need not survive a power cut.
enum class Durability { kOnDisk, kCached };

/// A file that is written as `path`.tmp, and is removed unless it is committed.
class NewFile {
 public:
  explicit NewFile(std::filesystem::path path);
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile();

  const std::filesystem::path& temporary() const { return temporary_; }
  std::uint64_t size() const { return size_; }

  void append(std::span<const std::uint8_t> bytes);
  /// Renames it to `path`.
  void commit(Durability durability);

 private:
  std::filesystem::path path_;
  std::filesystem::path temporary_;
  Descriptor file_;  // None once committed.
  std::uint64_t size_ = 0;
};

/// Waits until what has been written to the file is on disk.
void sync_file(const std::filesystem::path& path);

/// Puts the closed file `temporary` on disk and then in the place of `path`, durably.
void commit_file(const std::filesystem::path& temporary, const std::filesystem::path& path);

/// Makes the renames within `folder` durable, where its file system can.
void sync_folder(const std::filesystem::path& folder);

}  // namespace blockggm
