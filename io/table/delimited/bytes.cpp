#include "io/table/delimited/bytes.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "core/table/limits.hpp"
#include "io/table/formats.hpp"

namespace blockggm {
namespace {

struct ForeignFormat {
  std::string_view signature;
  std::string_view title;
  std::string_view remedy;
};

constexpr std::string_view kExport = "export the table as CSV";
constexpr std::string_view kWriteCsv = "save the table with write.csv()";
constexpr std::string_view kNccopy =
    "convert it with nccopy -k nc4, and name a variable as FILE.nc:/name";
constexpr std::array<ForeignFormat, 15> kForeignFormats{{
    {"CDF\x01", "a classic netCDF file", kNccopy},
    {"CDF\x02", "a classic netCDF file", kNccopy},
    {"CDF\x05", "a classic netCDF file", kNccopy},
    {"\xD0\xCF\x11\xE0", "an old (.xls) or encrypted Excel workbook",
     "save it as .xlsx without a password, or export the sheet as CSV"},
    {"\x89HDF", "an HDF5 file", "name the data set in it, as FILE.h5:/path"},
    {"BZh91AY", "compressed with bzip2", "pipe it in with bzcat and give - as the file"},
    {"\xFD\x37zXZ", "compressed with xz", "pipe it in with xzcat and give - as the file"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", "pipe it in with zstdcat and give - as the file"},
    {"PAR1\x15", "a Parquet file", kExport},
    {"\x93NUMPY", "a NumPy array file", "save the table with numpy.savetxt()"},
    {"MATLAB 5.0 MAT", "a MATLAB file", "save the table with writematrix()"},
    {"%PDF-", "a PDF document", kExport},
    {"RDX2\n", "an R data file", kWriteCsv},
    {"RDX3\n", "an R data file", kWriteCsv},
    {{"X\n\0\0\0", 5}, "an R data file", kWriteCsv},
}};

gzFile open_bytes(const std::string& source) {
  if (source == "-") return gzdopen(dup(STDIN_FILENO), "rb");
  std::error_code error;
  if (std::filesystem::is_directory(source, error)) {
    throw Refusal("bad-file", source + " is a folder, not a table");
  }
  const std::uintmax_t bytes = std::filesystem::file_size(source, error);
  if (!error && bytes > kMaxFileBytes) {
    throw Refusal("too-large",
                  fmt::format("{} has {} GiB, and the limit is {} GiB", source, bytes >> 30,
                              kMaxFileBytes >> 30),
                  "give its scatter matrix instead, with `scatter`");
  }
  return gzopen(source.c_str(), "rbe");
}

}  // namespace

ByteStream::ByteStream(const std::string& source)
    : name_(source_name(source)), file_(open_bytes(source), gzclose) {
  if (!file_) throw Refusal("bad-file", "cannot open " + name_ + ": " + std::strerror(errno));
}

std::string ByteStream::read() {
  constexpr unsigned kChunk = 1U << 16;
  std::string bytes(kChunk, '\0');
  const int size = gzread(file_.get(), bytes.data(), kChunk);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) {
    throw Refusal("bad-file", fmt::format("cannot read {}: {}", name_, std::strerror(errno)));
  }
  if (status != Z_OK || size < 0) {
    throw Refusal("damaged-file", name_ + ": the gzip data are cut short or damaged");
  }
  bytes.resize(size);
  for (const ForeignFormat& format : kForeignFormats) {
    if (at_start_ && bytes.starts_with(format.signature)) {
      throw Refusal("foreign-format", fmt::format("{} is {}", name_, format.title),
                    std::string(format.remedy));
    }
  }
  if (const BinaryFormat format = at_start_ ? binary_format(bytes) : BinaryFormat::kNone;
      format != BinaryFormat::kNone) {
    throw Refusal(
        "foreign-format",
        fmt::format("{}: this {} can be read only from a file of its own, not piped in or gzipped",
                    name_, format_title(format)));
  }
  at_start_ = false;
  unpacked_ += bytes.size();
  if (unpacked_ > kMaxFileBytes && is_gzipped()) {
    throw Refusal("too-large", fmt::format("{} unpacks to more than the limit of {} GiB", name_,
                                           kMaxFileBytes >> 30));
  }
  return bytes;
}

bool ByteStream::is_gzipped() const {
  return gzdirect(file_.get()) == 0;
}

}  // namespace blockggm
