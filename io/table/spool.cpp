#include "io/table/spool.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "core/base/finding.hpp"

namespace blockggm {
namespace {

/// Unlike std::tmpfile this heeds TMPDIR, which clusters point at their scratch disks.
std::FILE* open_nameless_file() {
  std::error_code error;
  std::string path = std::filesystem::temp_directory_path(error) / "blockggm-XXXXXX";
  const int file = error ? -1 : mkstemp(path.data());
  if (file < 0) return nullptr;
  unlink(path.c_str());
  return fdopen(file, "w+b");
}

}  // namespace

Spool::Spool(std::string name) : name_(std::move(name)), file_(open_nameless_file(), std::fclose) {
  if (!file_) fail();
}

void Spool::write(const void* bytes, std::size_t size) {
  if (std::fwrite(bytes, 1, size, file_.get()) != size) fail();
}

void Spool::rewind() {
  if (std::fflush(file_.get()) != 0 || std::fseek(file_.get(), 0, SEEK_SET) != 0) fail();
}

bool Spool::read(void* bytes, std::size_t size) {
  const bool is_whole = std::fread(bytes, 1, size, file_.get()) == size;
  if (std::ferror(file_.get()) != 0) fail();
  return is_whole;
}

void Spool::fail() const {
  throw Refusal("bad-file",
                name_ + ": cannot keep the table in a temporary file: " + std::strerror(errno),
                "set TMPDIR to a folder with room");
}

}  // namespace blockggm
