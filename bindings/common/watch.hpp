#pragma once

#include <chrono>
#include <cstdint>

#include "bindings/common/call.hpp"

namespace blockggm::bindings {

/// Lets the user interrupt long work and see its progress. It may be told as often as is handy.
class Watch {
 public:
  explicit Watch(Host& host, bool quiet = true) : host_(&host), quiet_(quiet) {}

  /// Throws what the host throws on an interrupt. Work of under a second shows no progress.
  void tell(std::int64_t done = 0, std::int64_t total = 0) {
    const Clock::time_point now = Clock::now();
    if (now - last_ < std::chrono::milliseconds(50)) return;
    last_ = now;
    host_->check_interrupt();
    if (!quiet_ && total > 0 && now - start_ > std::chrono::seconds(1))
      host_->show_progress(done, total);
  }

 private:
  using Clock = std::chrono::steady_clock;

  Host* host_;
  bool quiet_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_ = start_;
};

}  // namespace blockggm::bindings
