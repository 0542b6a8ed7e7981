#include "io/result/format.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"

namespace blockggm {

void check_format_version(std::int64_t version, const std::string& file) {
  if (version < 1)
    throw Refusal("damaged-file", file + " is corrupt: it has no valid format_version");
  if (version <= kFormatVersion) return;
  throw Refusal("newer-format",
                fmt::format("{} has format_version {}, and this program reads up to {}", file,
                            version, kFormatVersion),
                "use a newer blockggm");
}

hdf5::File checked_result(hdf5::File file) {
  if (!file.has_attribute("format_version"))
    throw Refusal("not-a-result",
                  file.file_name() + " is not a blockggm result: it has no format_version");
  check_format_version(file.integer("format_version"), file.file_name());
  file.verify_checksums();
  return file;
}

hdf5::File open_result(const std::filesystem::path& path) {
  if (!exists(path)) throw Refusal("unreadable-file", path.string() + " does not exist");
  if (!hdf5::File::recognises(path))
    throw Refusal("not-a-result", path.string() + " is not a blockggm result: it is not HDF5");
  return checked_result(hdf5::File::open(path));
}

}  // namespace blockggm
