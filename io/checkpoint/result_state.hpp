#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/checkpoint/entry.hpp"
#include "io/hdf5/file.hpp"

// The group /state of a result, which lets a finished run be extended or merged. `bytes` holds the
// entries' bodies end to end; `size`, `steps`, `cpu_seconds` and `failure` run along `entry`.

namespace blockggm {

class StateWriter {
 public:
  explicit StateWriter(const hdf5::Group& root)
      : group_(root.make_group("state")), bytes_(group_.create_growing("bytes")) {}

  void add(std::string name, const Entry& entry);
  /// The bytes so far.
  std::int64_t size() const { return total_; }
  void finish() const;

 private:
  hdf5::Group group_;
  hdf5::Dataset bytes_;
  std::int64_t total_ = 0;
  std::vector<std::string> names_, failures_;
  std::vector<std::int64_t> sizes_, steps_;
  std::vector<double> cpu_seconds_;
};

class ResultState final : public EntrySource {
 public:
  /// Throws Refusal unless `path` is a result, with state, that this version can read.
  explicit ResultState(const std::filesystem::path& path);

  const hdf5::File& file() const { return file_; }

  std::optional<Entry> read(const std::string& name) const override;
  std::optional<TaskProgress> progress(const std::string& name) const override;

 private:
  struct Place {
    TaskProgress progress;
    std::int64_t start;
    std::int64_t size;
  };

  hdf5::File file_;
  hdf5::Dataset bytes_;
  std::map<std::string, Place> places_;
};

}  // namespace blockggm
