#pragma once

#include "io/table/records.hpp"

namespace blockggm {

/// The `records` up to the end of their first table: some rows of numbers, a blank line, and then a
/// title or a header, or nothing but notes. It reports what it leaves unread.
std::shared_ptr<RecordSource> first_table_of(std::shared_ptr<RecordSource> records);

}  // namespace blockggm
