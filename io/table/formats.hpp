#pragma once

#include "io/table/records.hpp"

// The formats among which open_records() chooses. Each has a folder. All throw Refusal. The numbers
// of binary formats are spelt so that they read back exactly, which gives them the checks of text.

namespace blockggm {

/// The formats of tables that are not text, HDF5 aside.
enum class BinaryFormat { kNone, kWorkbook, kSpss, kSpssPortable, kStata, kSas, kSasTransport };

/// The format of a file that starts with these bytes, of which 512 are enough.
BinaryFormat binary_format(std::string_view start);

/// "SPSS file" and the like.
std::string format_title(BinaryFormat format);

/// Delimited text, read ahead only as far as is needed to tell the delimiter.
std::unique_ptr<RecordSource> open_text(const std::string& source, const TableOptions& options,
                                        CellContent content);

/// A numeric HDF5 data set of one or two dimensions, read a slab at a time. A dimension scale on
/// the second axis is the header, and one on the first labels transposed rows.
std::unique_ptr<RecordSource> open_dataset(const std::string& file, const std::string& path,
                                           const TableOptions& options);

/// One sheet of an .xlsx file, as it would be in its CSV export but with all its digits. Formulas
/// give their saved values, merged cells all have the value of their range, TRUE and FALSE give 1
/// and 0, and dates give text. Without TableOptions::sheet it is the first that is visible and not
/// empty.
std::unique_ptr<RecordSource> open_sheet(const std::string& path, const TableOptions& options);

/// The cases of an SPSS, Stata or SAS file under the names of its variables, through ReadStat.
/// Whatever the file declares as missing is NA, labelled values are their codes, deleted
/// observations are left out, and dates are text.
std::unique_ptr<RecordSource> open_package_file(const std::string& path, BinaryFormat format,
                                                const TableOptions& options);

}  // namespace blockggm
