#include "io/checkpoint/entry.hpp"

#include <fmt/format.h>

#include "io/result/write.hpp"

namespace blockggm {

void check_format_version(std::int64_t version, const std::string& file) {
  if (version < 1) throw InputError(file + " is corrupt: it has no valid format_version");
  if (version <= kFormatVersion) return;
  throw InputError(
      fmt::format("{} has format_version {}, and this program reads up to {}: use a newer blockggm",
                  file, version, kFormatVersion));
}

}  // namespace blockggm
