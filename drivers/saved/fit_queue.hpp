#pragma once

#include <fstream>

#include "drivers/saved/assemble.hpp"

namespace blockggm {

/// Takes the fits of a study in any order, and writes them to an Assembly in theirs, so that the
/// result does not depend on the ranks. Those that wait for their turn do so on disk.
class FitQueue {
 public:
  /// `folder` must be locked, and `assembly` must outlive this.
  FitQueue(const WorkFolder& folder, Assembly& assembly);

  /// `bytes` are ReviewChore::Answer::fit.
  void add(int fit, const Bytes& bytes);
  /// Returns false if the next fit has not come.
  bool write_next();

 private:
  void check() const;

  Assembly& assembly_;
  std::filesystem::path path_;
  std::fstream file_;
  std::streamoff end_ = 0;
  std::map<int, std::pair<std::streamoff, std::streamsize>> waiting_;  // Their places in the file.
};

}  // namespace blockggm
