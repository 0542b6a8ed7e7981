#include "io/checkpoint/framing.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "core/base/finding.hpp"
#include "io/result/format.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kCheckpointMagic = "BLOCKGGM";
constexpr std::size_t kCheckpointPrefixSize = 32;

std::uint64_t little_endian_number(const Bytes& bytes, std::size_t at) {
  std::uint64_t value = 0;
  for (int i = 7; i >= 0; --i) value = value << 8 | bytes[at + i];
  return value;
}

}  // namespace

EntryHeader EntryHeader::of(const Entry& entry, std::optional<std::string> name) {
  return {entry.progress, entry.body.size(), blockggm::checksum(entry.body), std::move(name),
          kFormatVersion};
}

Bytes EntryHeader::framed() const {
  const Bytes header = encode(save(*this));
  Bytes bytes(kCheckpointPrefixSize + header.size());
  auto next = std::copy(kCheckpointMagic.begin(), kCheckpointMagic.end(), bytes.begin());
  for (const std::uint64_t value :
       {std::uint64_t{kFormatVersion}, std::uint64_t{header.size()}, blockggm::checksum(header)}) {
    for (int shift = 0; shift < 64; shift += 8) *next++ = static_cast<std::uint8_t>(value >> shift);
  }
  std::copy(header.begin(), header.end(), next);
  return bytes;
}

std::optional<CheckpointReader> CheckpointReader::open(const std::filesystem::path& path) {
  Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file) return CheckpointReader(std::move(file), path);
  if (errno == ENOENT || errno == ENOTDIR) return std::nullopt;
  throw Refusal("unreadable-file",
                fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
}

void CheckpointReader::fail(const std::string& cause) const {
  throw Refusal("damaged-file", fmt::format("cannot use the checkpoint {}: {}", path_, cause));
}

void CheckpointReader::require(std::uint64_t offset, std::uint64_t size) const {
  struct stat status {};
  if (fstat(file_.number(), &status) != 0) fail("it cannot be read");
  const auto length = static_cast<std::uint64_t>(status.st_size);
  if (offset > length || size > length - offset) fail("it is truncated");
}

Bytes CheckpointReader::bytes(std::uint64_t offset, std::uint64_t size) const {
  constexpr std::uint64_t kMostAtOnce = 1 << 30;
  require(offset, size);
  Bytes result(size);
  for (std::uint64_t done = 0; done < size;) {
    const ssize_t more = pread(file_.number(), &result[done], std::min(size - done, kMostAtOnce),
                               static_cast<off_t>(offset + done));
    if (more == 0 || (more < 0 && errno != EINTR)) fail("it cannot be read");
    done += std::max<ssize_t>(more, 0);
  }
  return result;
}

Bytes CheckpointReader::checked_bytes(std::uint64_t offset, std::uint64_t size,
                                      std::uint64_t expected) const {
  Bytes result = bytes(offset, size);
  if (checksum(result) != expected) fail("it is corrupt, as its checksum shows");
  return result;
}

EntryHeader CheckpointReader::header(std::uint64_t& offset) const {
  if (!std::ranges::equal(bytes(offset, kCheckpointMagic.size()), kCheckpointMagic))
    fail("it is corrupt, or not a blockggm checkpoint");
  const Bytes prefix = bytes(offset, kCheckpointPrefixSize);
  const auto version = static_cast<std::int64_t>(little_endian_number(prefix, 8));
  check_format_version(version, fmt::format("cannot use the checkpoint {}: it", path_));
  const std::uint64_t size = little_endian_number(prefix, 16);
  offset += kCheckpointPrefixSize;
  auto header =
      loaded<EntryHeader>(decode(checked_bytes(offset, size, little_endian_number(prefix, 24))));
  if (header.version.value_or(version) != version) fail("it is corrupt, as its version shows");
  offset += size;
  require(offset, header.size);
  return header;
}

Entry CheckpointReader::entry(const EntryHeader& header, std::uint64_t body_offset) const {
  return {header.progress, checked_bytes(body_offset, header.size, header.checksum)};
}

}  // namespace blockggm
