#include "drivers/coordinator/clock.hpp"

#include <chrono>
#include <ctime>
#include <thread>

namespace blockggm {
namespace {

double read_clock(clockid_t clock) noexcept {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

const double kProgramStart = read_clock(CLOCK_MONOTONIC);

}  // namespace

double elapsed_seconds() {
  return read_clock(CLOCK_MONOTONIC) - kProgramStart;
}

double thread_cpu_seconds() {
  return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

double process_cpu_seconds() {
  return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

void sleep_seconds(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

}  // namespace blockggm
