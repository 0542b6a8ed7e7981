#pragma once

#include <string>
#include <string_view>

namespace blockggm {

/// The formats of tables that are not text, HDF5 aside.
enum class BinaryFormat { kNone, kWorkbook, kSpss, kSpssPortable, kStata, kSas, kSasTransport };

/// The format of a file that starts with these bytes, of which 512 are enough.
BinaryFormat binary_format(std::string_view start);

/// "SPSS file" and the like.
std::string format_title(BinaryFormat format);

}  // namespace blockggm
