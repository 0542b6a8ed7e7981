#include "drivers/coordinator/signals.hpp"

#include <atomic>
#include <csignal>

namespace blockggm {
namespace {

std::atomic<int> caught_signal = 0;

void catch_signal(int number, unsigned flags) {
  struct sigaction action {};
  action.sa_handler = [](int caught) { caught_signal = caught; };
  action.sa_flags = static_cast<int>(flags | SA_RESTART);
  sigaction(number, &action, nullptr);
}

}  // namespace

void catch_warning_signals() {
  catch_signal(SIGUSR1, 0);
  std::signal(SIGXFSZ, SIG_IGN);
}

void catch_termination_signals() {
  catch_signal(SIGTERM, 0);
  catch_signal(SIGINT, SA_RESETHAND);
}

std::string stop_signal() {
  const int number = caught_signal;
  if (number == 0) return "";
  if (number == SIGUSR1) return "SIGUSR1";
  return number == SIGTERM ? "SIGTERM" : "SIGINT";
}

}  // namespace blockggm
