#pragma once

#include <filesystem>
#include <initializer_list>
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

/// Writes `parts` to `path`.tmp, and renames that to `path`.
void replace_file(const std::filesystem::path& path,
                  std::initializer_list<std::span<const std::uint8_t>> parts,
                  Durability durability);

/// Puts the closed file `temporary` on disk and then in the place of `path`, durably.
void commit_file(const std::filesystem::path& temporary, const std::filesystem::path& path);

/// Makes the renames within `folder` durable, where its file system can.
void sync_folder(const std::filesystem::path& folder);

}  // namespace blockggm
