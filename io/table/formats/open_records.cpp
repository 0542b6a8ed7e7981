#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "io/hdf5/file.hpp"
#include "io/table/formats.hpp"

namespace blockggm {
namespace {

/// A pipe is taken for text, since a look at it would use it up.
BinaryFormat format_of_file(const std::string& path) {
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) return BinaryFormat::kNone;
  std::string start(512, '\0');
  start.resize(
      std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  return binary_format(start);
}

bool has_parts(BinaryFormat format) {
  return format == BinaryFormat::kWorkbook || format == BinaryFormat::kSasTransport;
}

std::unique_ptr<RecordSource> open_binary(const std::string& path, BinaryFormat format,
                                          [[maybe_unused]] const TableOptions& options) {
#ifdef BLOCKGGM_READS_WORKBOOKS
  if (format == BinaryFormat::kWorkbook) return open_sheet(path, options);
#endif
#ifdef BLOCKGGM_READS_PACKAGES
  if (format != BinaryFormat::kWorkbook) return open_package_file(path, format, options);
#endif
  throw Refusal("foreign-format",
                fmt::format("{}: this blockggm was built without {}, and so reads no {}", path,
                            format == BinaryFormat::kWorkbook ? "libzip and Expat" : "ReadStat",
                            format_title(format)),
                "export the table as CSV, or build blockggm again with what it lacks");
}

}  // namespace

std::unique_ptr<RecordSource> open_records(const std::string& source, const TableOptions& options,
                                           CellContent content) {
  std::error_code error;
  std::size_t colon = std::filesystem::exists(source, error) ? source.npos : source.find(':');
  for (; colon != source.npos; colon = source.find(':', colon + 1)) {
    const std::string file = source.substr(0, colon);
    if (!std::filesystem::is_regular_file(file, error)) continue;
    const std::string path = source.substr(colon + 1);
    if (const BinaryFormat format = format_of_file(file); has_parts(format)) {
      TableOptions of_part = options;
      of_part.sheet = path.substr(path.starts_with('/') ? 1 : 0);
      return open_binary(file, format, of_part);
    }
    // A file of another format has its own advice.
    if (!hdf5::File::recognises(file)) open_records(file, options, content);
    return open_dataset(file, path.starts_with('/') ? path : "/" + path, options);
  }
  const BinaryFormat format = format_of_file(source);
  auto records = format == BinaryFormat::kNone ? open_text(source, options, content)
                                               : open_binary(source, format, options);
  if (!options.sheet.empty() && !has_parts(format)) {
    throw Refusal("bad-setting", source_name(source) + " is not an .xlsx workbook",
                  "leave out `sheet`");
  }
  return records;
}

}  // namespace blockggm
