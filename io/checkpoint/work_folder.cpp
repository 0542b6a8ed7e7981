#include "io/checkpoint/work_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "io/result/write.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kCheckpointMagic = "BLOCKGGM";
constexpr std::size_t kCheckpointPrefixSize = 32;

struct CheckpointHeader {
  TaskProgress progress;
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;

  void transfer(Archive& archive) {
    archive("progress", progress)("size", size)("checksum", checksum);
  }
};

/// Reads the parts of one file in order. Its errors say what is wrong, but not where.
class CheckpointReader {
 public:
  explicit CheckpointReader(std::ifstream& file) : file_(file) {
    left_ = file_.seekg(0, std::ios::end).tellg();
    file_.seekg(0);
  }

  void require(std::uint64_t size) const {
    if (size > left_) throw InputError("it is truncated");
  }

  Bytes bytes(std::uint64_t size) {
    require(size);
    Bytes result(size);
    file_.read(reinterpret_cast<char*>(result.data()), static_cast<std::streamsize>(size));
    if (!file_) throw InputError("it cannot be read");
    left_ -= size;
    return result;
  }

  Bytes checked_bytes(std::uint64_t size, std::uint64_t expected) {
    Bytes result = bytes(size);
    if (checksum(result) != expected) throw InputError("it is corrupt, as its checksum shows");
    return result;
  }

  std::uint64_t number() {
    std::uint64_t value = 0;
    const Bytes digits = bytes(8);
    for (int i = 7; i >= 0; --i) value = value << 8 | digits[i];
    return value;
  }

 private:
  std::ifstream& file_;
  std::uint64_t left_;
};

std::vector<std::filesystem::path> files_ending_in(const std::filesystem::path& folder,
                                                   std::string_view suffix) {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const auto& file : std::filesystem::directory_iterator(folder, absent)) {
    if (file.path().native().ends_with(suffix)) files.push_back(file.path());
  }
  return files;
}

}  // namespace

bool WorkFolder::has(const std::string& name) const {
  std::error_code absent;
  return std::filesystem::exists(file(name), absent);
}

bool WorkFolder::has_entries() const {
  return !files_ending_in(path_, ".ckpt").empty();
}

std::optional<Entry> WorkFolder::read(const std::string& name) const {
  return read_file(name, true);
}

std::optional<TaskProgress> WorkFolder::progress(const std::string& name) const {
  auto entry = read_file(name, false);
  return entry ? std::optional(std::move(entry->progress)) : std::nullopt;
}

std::optional<Entry> WorkFolder::read_file(const std::string& name, bool with_body) const {
  const std::string path = file(name);
  std::ifstream stream(path, std::ios::binary);
  if (!stream && (errno == ENOENT || errno == ENOTDIR)) return std::nullopt;
  if (!stream) throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  try {
    CheckpointReader reader(stream);
    const Bytes magic = reader.bytes(kCheckpointMagic.size());
    if (!std::equal(magic.begin(), magic.end(), kCheckpointMagic.begin())) {
      throw InputError("it is corrupt, or not a blockggm checkpoint");
    }
    check_format_version(static_cast<std::int64_t>(reader.number()), "it");
    const std::uint64_t size = reader.number();
    const auto header =
        loaded<CheckpointHeader>(decode(reader.checked_bytes(size, reader.number())));
    reader.require(header.size);
    if (!with_body) return Entry{header.progress, {}};
    return Entry{header.progress, reader.checked_bytes(header.size, header.checksum)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot use the checkpoint {}: {}", path, error.what()));
  }
}

void WorkFolder::write(const std::string& name, const Entry& entry, Durability durability) const {
  const Bytes header =
      encode(save(CheckpointHeader{entry.progress, entry.body.size(), checksum(entry.body)}));
  Bytes prefix(kCheckpointPrefixSize);
  auto next = std::copy(kCheckpointMagic.begin(), kCheckpointMagic.end(), prefix.begin());
  for (const std::uint64_t value :
       {std::uint64_t{kFormatVersion}, std::uint64_t{header.size()}, checksum(header)}) {
    for (int shift = 0; shift < 64; shift += 8) *next++ = static_cast<std::uint8_t>(value >> shift);
  }
  replace_file(file(name), {prefix, header, entry.body}, durability);
}

void WorkFolder::remove(const std::string& name) const {
  std::filesystem::remove(file(name));
}

void WorkFolder::clear() const {
  for (const char* suffix : {".ckpt", ".ckpt.tmp", ".h5.tmp"}) {
    for (const auto& path : files_ending_in(path_, suffix)) std::filesystem::remove(path);
  }
}

}  // namespace blockggm
