#include "drivers/input/shipped_study.hpp"

namespace blockggm {

std::filesystem::path locate_study(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const bool may_be_shipped = !path.has_parent_path() || path.parent_path() == "experiments";
  if (!may_be_shipped || fs::exists(path, error)) return path;
  // The program is PREFIX/bin/blockggm, or CHECKOUT/build/blockggm.
  const fs::path top = fs::read_symlink("/proc/self/exe", error).parent_path().parent_path();
  for (const char* folder : {"share/blockggm/experiments", "experiments"}) {
    fs::path shipped = top / folder / path.filename();
    if (fs::is_regular_file(shipped, error)) return shipped;
  }
  return path;
}

}  // namespace blockggm
