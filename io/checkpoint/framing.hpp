#pragma once

#include <filesystem>

#include "io/checkpoint/entry.hpp"
#include "io/files/durable.hpp"

// How an entry lies in a checkpoint file: "BLOCKGGM"; then the format version, the header's size
// and the header's checksum, as 64-bit little-endian numbers; then the header, an encoded record;
// then the body.

namespace blockggm {

struct EntryHeader {
  TaskProgress progress;
  std::uint64_t size = 0;  ///< Of the body.
  std::uint64_t checksum = 0;
  std::optional<std::string> name{};      ///< In a file of many entries.
  std::optional<std::int64_t> version{};  ///< From 3 on: the prefix's again, under the checksum.

  static EntryHeader of(const Entry& entry, std::optional<std::string> name = {});
  /// All that stands before the body.
  Bytes framed() const;

  void transfer(Archive& archive) {
    archive("progress", progress)("size", size)("checksum", checksum);
    archive.if_set("name", name).if_set("version", version);
  }
};

/// Reads the entries of one file. It throws Refusal, naming the file, on any damage.
class CheckpointReader {
 public:
  /// Nothing if the file is absent.
  static std::optional<CheckpointReader> open(const std::filesystem::path& path);

  /// Reads the header at `offset`, and moves that on to its body, which it finds to be all there.
  EntryHeader header(std::uint64_t& offset) const;
  Entry entry(const EntryHeader& header, std::uint64_t body_offset) const;

 private:
  CheckpointReader(Descriptor file, std::string path)
      : file_(std::move(file)), path_(std::move(path)) {}

  [[noreturn]] void fail(const std::string& cause) const;
  void require(std::uint64_t offset, std::uint64_t size) const;
  Bytes bytes(std::uint64_t offset, std::uint64_t size) const;
  Bytes checked_bytes(std::uint64_t offset, std::uint64_t size, std::uint64_t expected) const;

  Descriptor file_;
  std::string path_;
};

}  // namespace blockggm
