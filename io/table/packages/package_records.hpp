#pragma once

#include "io/table/binary_format.hpp"
#include "io/table/records.hpp"

namespace blockggm {

/// The cases of an SPSS, Stata or SAS file under the names of its variables, through ReadStat.
/// Whatever the file declares as missing is NA, labelled values are their codes, and dates are
/// text. Throws InputError.
std::unique_ptr<RecordSource> open_package_file(const std::string& path, BinaryFormat format,
                                                const TableOptions& options);

}  // namespace blockggm
