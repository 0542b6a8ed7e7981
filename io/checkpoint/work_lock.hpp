#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/checkpoint/durable.hpp"

namespace blockggm {

/// The right to write in a working folder. It is the kernel's lock on the file `lock` there, so it
/// ends with its process, however that ends.
class WorkLock {
 public:
  /// Makes `folder` if need be. Throws InputError if it cannot, or if another process still holds
  /// the lock after `patience` seconds.
  WorkLock(std::filesystem::path folder, double patience);
  WorkLock(const WorkLock&) = delete;
  WorkLock& operator=(const WorkLock&) = delete;
  /// Removes the folder too, if nothing else is in it.
  ~WorkLock();

  /// False where the file system has no locks, so that nothing keeps a second job out.
  bool enforced() const { return enforced_; }

  /// Who holds the lock, as "process 12 on node3". It takes no lock itself.
  static std::optional<std::string> holder(const std::filesystem::path& folder);

 private:
  bool try_to_lock();

  std::filesystem::path folder_;
  Descriptor file_;
  bool enforced_ = true;
};

}  // namespace blockggm
