#include "io/table/workbook/archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <filesystem>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"
#include "core/table/limits.hpp"

namespace blockggm {

ZipPart::ZipPart(zip_file* file, std::string name, std::uint64_t size)
    : file_(file, zip_fclose), name_(std::move(name)), left_(size) {}

std::string ZipPart::read() {
  std::string bytes(std::size_t{1} << 16, '\0');
  const zip_int64_t size = zip_fread(file_.get(), bytes.data(), bytes.size());
  if (size < 0) {
    throw Refusal("damaged-file", name_ + " is damaged: " + zip_file_strerror(file_.get()));
  }
  bytes.resize(size);
  if (bytes.size() > left_) {
    throw Refusal("too-large",
                  name_ + " unpacks to more than the archive declares, which is the limit");
  }
  left_ -= bytes.size();
  return bytes;
}

ZipArchive::ZipArchive(const std::string& path)
    : path_(path), archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (archive_) return;
  throw Refusal("damaged-file", path + " is a workbook or zip archive that is cut short or damaged",
                "save it again, or export the sheet as CSV");
}

bool ZipArchive::has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

ZipPart ZipArchive::open(const std::string& name, std::uint64_t most_bytes) const {
  constexpr std::uint64_t kHarmlessBytes = 1 << 24;
  const std::string place = fmt::format("{}: its part {}", path_, in_quotes(name));
  zip_stat_t facts;
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &facts) != 0) {
    throw Refusal("damaged-file", place + " is missing, so the workbook is damaged");
  }
  if (facts.size > most_bytes) {
    throw Refusal("too-large",
                  fmt::format("{} unpacks to {} MiB, and the limit is {} MiB", place,
                              facts.size >> 20, most_bytes >> 20),
                  "export the sheet as CSV");
  }
  std::error_code error;
  const std::uint64_t packed =
      std::min<std::uint64_t>(facts.comp_size, std::filesystem::file_size(path_, error));
  if (facts.size > kHarmlessBytes && facts.size / kMaxPackingRatio > packed) {
    throw Refusal("too-large",
                  fmt::format("{} unpacks from {} KiB to {} MiB, and the limit is {} times", place,
                              packed >> 10, facts.size >> 20, kMaxPackingRatio));
  }
  zip_file* file = zip_fopen_index(archive_.get(), facts.index, 0);
  if (file == nullptr) {
    throw Refusal("damaged-file", place + " cannot be read: " + zip_strerror(archive_.get()));
  }
  return {file, place, facts.size};
}

}  // namespace blockggm
