#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/base/matrix.hpp"

namespace blockggm::test {

/// The path of `name` under tests/fixtures.
std::filesystem::path fixture(const std::string& name);

/// The path of `name` among the authors' data, or nothing where that folder is absent.
std::optional<std::filesystem::path> external_data(const std::string& name);

/// Reads a plain comma-separated matrix, passing over a header line. NA is NaN.
Matrix read_plain_csv(const std::filesystem::path& path);

/// A new empty folder, removed with its content on destruction.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  /// Writes `content` to the file `name` in the folder, and returns its path.
  std::filesystem::path write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace blockggm::test
