#include "io/table/table.hpp"

#include "core/base/row_store.hpp"
#include "io/table/transposed.hpp"

namespace blockggm {

Table read_all_rows(TableReader& reader) {
  Table table;
  table.columns = reader.columns();
  table.unused = reader.plan().unused;
  table.has_header = reader.has_header();
  RowStore store(reader.name(), count(table.columns), kMaxCellsInMemory);
  while (reader.next()) {
    store.add(reader.row());
    table.lines.push_back(reader.line());
    if (reader.has_row_names()) table.rows.push_back(reader.row_name());
  }
  table.values = store.take();
  return table;
}

Table read_table(const std::string& source, const TableOptions& options, Findings& findings) {
  TableReader reader(source, options, TableKind::kObservations, findings);
  if (!reader.is_transposed()) return read_all_rows(reader);
  Table table = read_transposed(reader, {}, kMaxColumns, findings);
  if (table.columns.empty())
    throw Refusal("empty-table", reader.name() + " has no rows left to read");
  table.columns = distinct_labels(table.columns, table.lines, options.row_names == true,
                                  reader.name(), findings);
  return table;
}

}  // namespace blockggm
