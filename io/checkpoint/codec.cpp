#include "io/checkpoint/codec.hpp"

#include <fmt/format.h>
#include <xxhash.h>
#include <zstd.h>

#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <functional>
#include <memory>

#include "core/base/finding.hpp"

namespace blockggm {
namespace {

/// Hands whatever is written to a function.
class Sink final : public std::streambuf {
 public:
  using Take = std::function<void(const char*, std::size_t)>;
  explicit Sink(Take take) : take_(std::move(take)) {}

 private:
  std::streamsize xsputn(const char* data, std::streamsize size) override {
    take_(data, size);
    return size;
  }

  Take take_;
};

struct ByteSource final : std::streambuf {
  explicit ByteSource(std::span<const std::uint8_t> bytes) {
    char* first = reinterpret_cast<char*>(const_cast<std::uint8_t*>(bytes.data()));
    setg(first, first, first + bytes.size());
  }
};

/// The content of one Zstandard frame, a piece at a time: a large state is never held twice.
class FrameSource final : public std::streambuf {
 public:
  explicit FrameSource(std::span<const std::uint8_t> bytes)
      : input_{bytes.data(), bytes.size(), 0} {
    if (!context_) throw std::bad_alloc();
  }

  /// Reads to the end, where the checksum is. Throws Refusal if the frame is damaged.
  void verify() {
    while (underflow() != traits_type::eof()) continue;
    if (input_.pos != input_.size) fail();
  }

 private:
  [[noreturn]] static void fail() { throw Refusal("damaged-file", "the saved state is damaged"); }

  int_type underflow() override {
    ZSTD_outBuffer output{piece_.data(), piece_.size(), 0};
    while (output.pos == 0 && !has_ended_) {
      const std::size_t before = input_.pos;
      const std::size_t left = ZSTD_decompressStream(context_.get(), &output, &input_);
      has_ended_ = left == 0;
      if (ZSTD_isError(left) != 0 || (!has_ended_ && output.pos == 0 && input_.pos == before))
        fail();
    }
    setg(piece_.data(), piece_.data(), piece_.data() + output.pos);
    return output.pos == 0 ? traits_type::eof() : traits_type::to_int_type(piece_.front());
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer input_;
  std::vector<char> piece_ = std::vector<char>(ZSTD_DStreamOutSize());
  bool has_ended_ = false;
};

void write_record(const Record& record, Sink::Take take) {
  Sink sink(std::move(take));
  std::ostream stream(&sink);
  using Output = cereal::PortableBinaryOutputArchive;
  Output(stream, Output::Options::LittleEndian())(record);
}

std::size_t encoded_size(const Record& record) {
  std::size_t total = 0;
  write_record(record, [&](const char* /*data*/, std::size_t size) { total += size; });
  return total;
}

Record parse_record(std::streambuf& source) {
  std::istream stream(&source);
  Record record;
  try {
    cereal::PortableBinaryInputArchive archive(stream);
    archive(record);
  } catch (const cereal::Exception&) {
    throw Refusal("damaged-file", "the saved state is cut short or malformed");
  }
  return record;
}

}  // namespace

Bytes encode(const Record& record) {
  Bytes bytes;
  bytes.reserve(encoded_size(record));
  write_record(record, [&](const char* data, std::size_t size) {
    const auto* first = reinterpret_cast<const std::uint8_t*>(data);  // So that it is one copy.
    bytes.insert(bytes.end(), first, first + size);
  });
  return bytes;
}

Record decode(std::span<const std::uint8_t> bytes) {
  ByteSource source(bytes);
  return parse_record(source);
}

Bytes pack(const Record& record) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                     ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  const std::size_t plain = encoded_size(record);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  ZSTD_CCtx_setPledgedSrcSize(context.get(), plain);
  Bytes bytes;
  bytes.reserve(ZSTD_compressBound(plain));  // Only the part that is used becomes resident.
  Bytes piece(std::min(ZSTD_CStreamOutSize(), bytes.capacity()));
  const auto compress = [&](ZSTD_inBuffer input, ZSTD_EndDirective mode) {
    std::size_t left = 0;
    do {
      ZSTD_outBuffer output{piece.data(), piece.size(), 0};
      left = ZSTD_compressStream2(context.get(), &output, &input, mode);
      if (ZSTD_isError(left) != 0) throw std::runtime_error(ZSTD_getErrorName(left));
      bytes.insert(bytes.end(), piece.data(), piece.data() + output.pos);
    } while (mode == ZSTD_e_end ? left > 0 : input.pos < input.size);
  };
  write_record(record, [&](const char* data, std::size_t size) {
    compress({data, size, 0}, ZSTD_e_continue);
  });
  compress({nullptr, 0, 0}, ZSTD_e_end);
  return bytes;
}

Record unpack(std::span<const std::uint8_t> bytes) {
  FrameSource(bytes).verify();  // First, since a damaged length could ask for any amount of memory.
  FrameSource source(bytes);
  return parse_record(source);
}

std::uint64_t checksum(std::span<const std::uint8_t> bytes) {
  return XXH64(bytes.data(), bytes.size(), 0);
}

std::string digest(const Record& record) {
  return fmt::format("{:016x}", checksum(encode(record)));
}

}  // namespace blockggm
