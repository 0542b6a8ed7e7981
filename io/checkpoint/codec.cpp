#include "io/checkpoint/codec.hpp"

#include <fmt/core.h>
#include <xxhash.h>
#include <zstd.h>

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <memory>

namespace blockggm {
namespace {

class ByteSink final : public std::streambuf {
 public:
  Bytes bytes;

 private:
  std::streamsize xsputn(const char* data, std::streamsize size) override {
    bytes.insert(bytes.end(), data, data + size);
    return size;
  }
};

struct ByteSource final : std::streambuf {
  explicit ByteSource(std::span<const std::uint8_t> bytes) {
    char* first = reinterpret_cast<char*>(const_cast<std::uint8_t*>(bytes.data()));
    setg(first, first, first + bytes.size());
  }
};

}  // namespace

Bytes encode(const Record& record) {
  ByteSink sink;
  std::ostream stream(&sink);
  using Output = cereal::PortableBinaryOutputArchive;
  Output(stream, Output::Options::LittleEndian())(record);
  return std::move(sink.bytes);
}

Record decode(std::span<const std::uint8_t> bytes) {
  ByteSource source(bytes);
  std::istream stream(&source);
  Record record;
  try {
    cereal::PortableBinaryInputArchive archive(stream);
    archive(record);
  } catch (const cereal::Exception&) {
    throw InputError("the saved state is cut short or malformed");
  }
  return record;
}

Bytes pack(const Record& record) {
  const Bytes plain = encode(record);
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                     ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  const std::size_t bound = ZSTD_compressBound(plain.size());
  const auto buffer = std::make_unique_for_overwrite<std::uint8_t[]>(bound);
  const std::size_t size =
      ZSTD_compress2(context.get(), buffer.get(), bound, plain.data(), plain.size());
  if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
  return {buffer.get(), buffer.get() + size};
}

Record unpack(std::span<const std::uint8_t> bytes) {
  // The format's densest block turns 4 bytes into 128 KiB, so any larger claim is damage.
  constexpr std::uint64_t kLargestRatio = 1 << 15;
  const auto size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
  if (size / kLargestRatio > bytes.size()) throw InputError("the saved state is damaged");
  const auto plain = std::make_unique_for_overwrite<std::uint8_t[]>(size);
  if (ZSTD_decompress(plain.get(), size, bytes.data(), bytes.size()) != size) {
    throw InputError("the saved state is damaged");
  }
  return decode({plain.get(), static_cast<std::size_t>(size)});
}

std::uint64_t checksum(std::span<const std::uint8_t> bytes) {
  return XXH64(bytes.data(), bytes.size(), 0);
}

std::string digest(const Record& record) {
  return fmt::format("{:016x}", checksum(encode(record)));
}

}  // namespace blockggm
