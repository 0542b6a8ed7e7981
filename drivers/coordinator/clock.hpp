#pragma once

namespace blockggm {

/// Seconds since the program started, on a clock that never jumps.
double elapsed_seconds();

double thread_cpu_seconds();
double process_cpu_seconds();

void sleep_seconds(double seconds);

}  // namespace blockggm
