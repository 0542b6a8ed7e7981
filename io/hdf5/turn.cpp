#include "io/hdf5/turn.hpp"

#include <hdf5.h>

namespace blockggm::hdf5 {

Turn::Turn() {
  static std::recursive_mutex turns;
  lock_ = std::unique_lock(turns);
  H5E_auto2_t handler = nullptr;
  void* data = nullptr;
  H5Eget_auto2(H5E_DEFAULT, &handler, &data);
  restore_ = [handler, data] { H5Eset_auto2(H5E_DEFAULT, handler, data); };
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

}  // namespace blockggm::hdf5
