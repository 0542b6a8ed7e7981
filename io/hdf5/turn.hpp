#pragma once

#include <functional>
#include <mutex>

namespace blockggm::hdf5 {

/// One thread's turn at HDF5, in a process where other code may use the same library. Turns wait
/// for each other, and each puts back the error handler that it found: R's hdf5r needs its own.
class Turn {
 public:
  Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { restore_(); }

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  std::function<void()> restore_;
};

}  // namespace blockggm::hdf5
