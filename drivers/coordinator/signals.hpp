#pragma once

#include <string>

namespace blockggm {

/// From now on SIGUSR1 only sets stop_signal(), and a file size limit is an error, not a signal.
void catch_warning_signals();

/// From now on SIGTERM and SIGINT do the same. A second SIGINT ends the process.
void catch_termination_signals();

/// The name of the signal that asked this process to stop, or "".
std::string stop_signal();

}  // namespace blockggm
