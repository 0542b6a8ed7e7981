#include "io/checkpoint/durable.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace blockggm {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& path,
                                const std::filesystem::path& temporary) {
  const int cause = errno;
  unlink(temporary.c_str());
  throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
}

bool write_fully(const Descriptor& file, std::span<const std::uint8_t> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file.number(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes = bytes.subspan(written);
  }
  return true;
}

bool reach_disk(const Descriptor& file) {
  return fsync(file.number()) == 0 || errno == EINVAL;  // EINVAL: the file system has no fsync.
}

}  // namespace

Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void replace_file(const std::filesystem::path& path,
                  std::initializer_list<std::span<const std::uint8_t>> parts,
                  Durability durability) {
  const std::filesystem::path temporary = path.string() + ".tmp";
  {
    const Descriptor file(open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file) fail_to_write(path, temporary);
    for (const auto part : parts) {
      if (!write_fully(file, part)) fail_to_write(path, temporary);
    }
    if (durability == Durability::kOnDisk && !reach_disk(file)) fail_to_write(path, temporary);
  }
  if (rename(temporary.c_str(), path.c_str()) != 0) fail_to_write(path, temporary);
}

void commit_file(const std::filesystem::path& temporary, const std::filesystem::path& path) {
  const Descriptor file(open(temporary.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file || !reach_disk(file) || rename(temporary.c_str(), path.c_str()) != 0) {
    fail_to_write(path, temporary);
  }
  sync_folder(std::filesystem::absolute(path).parent_path());
}

void sync_folder(const std::filesystem::path& folder) {
  const Descriptor file(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (file) fsync(file.number());
}

}  // namespace blockggm
