#pragma once

#include <filesystem>

namespace blockggm {

/// A result file to read for the output `path`. For a finished run that is `path` itself. For an
/// unfinished one it is a temporary result, marked unfinished, made from the checkpoints without
/// disturbing the job, and removed with this object.
class ResultSnapshot {
 public:
  /// Throws Refusal if a checkpoint is damaged.
  explicit ResultSnapshot(const std::filesystem::path& path);
  ResultSnapshot(const ResultSnapshot&) = delete;
  ResultSnapshot& operator=(const ResultSnapshot&) = delete;
  ~ResultSnapshot();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::filesystem::path temporary_folder_;
};

}  // namespace blockggm
