#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

using Bytes = std::vector<std::uint8_t>;

/// A record in cereal's portable binary form, and back. decode() throws Refusal on other bytes.
Bytes encode(const Record& record);
Record decode(std::span<const std::uint8_t> bytes);

/// The same within a Zstandard frame, whose checksum unpack() verifies.
Bytes pack(const Record& record);
Record unpack(std::span<const std::uint8_t> bytes);

/// XXH64.
std::uint64_t checksum(std::span<const std::uint8_t> bytes);

/// The checksum of a record, as 16 hexadecimal digits.
std::string digest(const Record& record);

/// The digest of one value of any type that an Archive takes.
template <class T>
std::string digest_of(const T& value) {
  Record record;
  Archive::writing(record)("value", const_cast<T&>(value));  // A writing archive only reads.
  return digest(record);
}

template <class T>
T loaded(const Record& record) {
  T value;
  load(record, value);
  return value;
}

}  // namespace blockggm
