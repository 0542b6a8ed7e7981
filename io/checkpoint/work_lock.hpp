#pragma once

#include <filesystem>
#include <functional>
#include <future>
#include <optional>
#include <string>

#include "core/base/finding.hpp"
#include "io/files/durable.hpp"

namespace blockggm {

/// The right to write in a working folder. It is the kernel's lock on the file `lock` there, so it
/// ends with its process, however that ends. Only a crash of its whole node leaves it behind, until
/// the file server notices. So a holder shows that it lives by touching the file twice a second.
class WorkLock {
 public:
  /// Is asked, many times a second, whether to go on waiting for a holder that shows no sign of
  /// life. It is given the holder, and the seconds so far.
  using Patience = std::function<bool(const std::string&, double)>;

  /// Thrown when that says no.
  class Unreleased : public Refusal {
    using Refusal::Refusal;
  };

  /// Makes `folder` if need be. Throws Refusal if it cannot, or if another process holds the
  /// lock: at once without `patience`, and otherwise once that has proved to be alive.
  explicit WorkLock(std::filesystem::path folder, const Patience& patience = {});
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
  void wait_for_lock(const Patience& patience);

  std::filesystem::path folder_;
  Descriptor file_;
  bool enforced_ = true;
  std::promise<void> released_;
  std::future<void> heartbeat_;
};

}  // namespace blockggm
