#pragma once

#include <cstdint>
#include <memory>
#include <string>

struct zip;
struct zip_file;

namespace blockggm {

/// One file of a zip archive, unpacked as it is read. It must not outlive the archive.
class ZipPart {
 public:
  /// The next bytes, and none at the end. Throws Refusal if they are damaged, or are more than
  /// the archive declared.
  std::string read();
  /// How messages refer to it.
  const std::string& name() const { return name_; }

 private:
  friend class ZipArchive;
  ZipPart(zip_file* file, std::string name, std::uint64_t size);

  std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
  std::string name_;
  std::uint64_t left_;
};

/// Throws Refusal, naming the file and the cause.
class ZipArchive {
 public:
  explicit ZipArchive(const std::string& path);

  const std::string& path() const { return path_; }
  bool has(const std::string& name) const;
  /// Refuses a part of over `most_bytes`, or one packed beyond kMaxPackingRatio, before it unpacks
  /// any.
  ZipPart open(const std::string& name, std::uint64_t most_bytes) const;

 private:
  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace blockggm
