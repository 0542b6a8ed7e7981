#include "io/table/delimited/converter.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

iconv_t open_iconv(const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw Refusal("bad-encoding", "the encoding " + in_quotes(encoding) + " is not known here",
                  "give `encoding` one of the names that iconv --list prints");
  }
  return handle;
}

}  // namespace

Utf8Converter::Utf8Converter(const std::string& encoding)
    : handle_(open_iconv(encoding), iconv_close) {}

bool Utf8Converter::convert(std::string_view bytes, std::string& text) {
  pending_ += bytes;
  char* input = pending_.data();
  std::size_t input_left = pending_.size();
  int failure = E2BIG;
  while (failure == E2BIG) {
    std::array<char, 4096> buffer;
    char* output = buffer.data();
    std::size_t output_left = buffer.size();
    const std::size_t result = iconv(handle_.get(), &input, &input_left, &output, &output_left);
    failure = result == static_cast<std::size_t>(-1) ? errno : 0;
    text.append(buffer.data(), output);
  }
  pending_.erase(0, pending_.size() - input_left);
  return failure != EILSEQ;
}

}  // namespace blockggm
