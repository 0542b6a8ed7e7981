#include "io/files/durable.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace blockggm {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& path) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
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

NewFile::NewFile(std::filesystem::path path)
    : path_(std::move(path)),
      temporary_(path_.string() + ".tmp"),
      file_(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
  if (!file_) fail_to_write(path_);
}

NewFile::~NewFile() {
  if (file_) unlink(temporary_.c_str());
}

void NewFile::append(std::span<const std::uint8_t> bytes) {
  constexpr std::size_t kMostAtOnce = 1 << 30;
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t more =
        write(file_.number(), &bytes[done], std::min(bytes.size() - done, kMostAtOnce));
    if (more < 0 && errno != EINTR) fail_to_write(path_);
    done += std::max<ssize_t>(more, 0);
  }
  size_ += bytes.size();
}

void NewFile::commit(Durability durability) {
  if (durability == Durability::kOnDisk && !reach_disk(file_)) fail_to_write(path_);
  if (rename(temporary_.c_str(), path_.c_str()) != 0) fail_to_write(path_);
  file_ = Descriptor();
}

void sync_file(const std::filesystem::path& path) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file || !reach_disk(file)) fail_to_write(path);
}

void commit_file(const std::filesystem::path& temporary, const std::filesystem::path& path) {
  sync_file(temporary);
  if (rename(temporary.c_str(), path.c_str()) != 0) fail_to_write(path);
  sync_folder(std::filesystem::absolute(path).parent_path());
}

void sync_folder(const std::filesystem::path& folder) {
  const Descriptor file(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (file) fsync(file.number());
}

}  // namespace blockggm
