#include "core/base/version.hpp"

namespace blockggm {

const char* program_version() {
  return BLOCKGGM_VERSION;
}

}  // namespace blockggm
