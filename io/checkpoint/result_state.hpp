#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/checkpoint/entry.hpp"
#include "io/hdf5/file.hpp"

// The group /state of a result, which lets a finished run be extended or merged. `bytes` holds the
// entries' bodies end to end; `size`, `steps`, `cpu_seconds` and `failure` run along `entry`.

namespace blockggm {

/// Copies the entries `names` of `source`, all of which must exist, one at a time.
void write_result_state(const hdf5::Group& root, const std::vector<std::string>& names,
                        const EntrySource& source);

class ResultState final : public EntrySource {
 public:
  /// Throws InputError unless `path` is a result, with state, that this version can read.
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
