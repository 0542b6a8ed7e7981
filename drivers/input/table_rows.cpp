#include "drivers/input/table_rows.hpp"

#include <fmt/format.h>

#include "core/analysis/most_variable.hpp"
#include "drivers/input/places.hpp"
#include "io/table/spool.hpp"

namespace blockggm {
namespace {

TableRows rows_of_transposed(TableReader& reader, const VariableChoice& choice, Remarks& remarks) {
  const auto table =
      std::make_shared<Table>(read_transposed(reader, choice, kMaxVariables, remarks));
  return {table->columns, std::move(table->unused),
          [table, rows = rows_of(table->values)] { return rows(); }, column_places(reader),
          table->lines};
}

/// Which columns vary most is known only after the last row, so the rows wait in a spool.
void keep_most_variable_columns(TableRows& table, const TableReader& reader, int wanted) {
  struct Waiting {
    Spool spool;
    std::vector<double> row;
    std::int64_t line = 0;
  };
  const auto waiting = std::make_shared<Waiting>(
      Waiting{Spool(reader.name()), std::vector<double>(table.labels.size())});
  std::vector<RunningSpread> spreads(table.labels.size());
  for (std::span<const double> row = table.rows(); !row.empty(); row = table.rows()) {
    for (int j = 0; j < count(row); ++j) spreads[j].add(row[j]);
    waiting->line = reader.line();
    waiting->spool.write(&waiting->line, sizeof waiting->line);
    waiting->spool.write(row.data(), row.size_bytes());
  }
  waiting->spool.rewind();
  table.rows = [waiting] {
    const std::span<double> row(waiting->row);
    const bool has_row = waiting->spool.read(&waiting->line, sizeof waiting->line) &&
                         waiting->spool.read(row.data(), row.size_bytes());
    return std::span<const double>(row.first(has_row ? row.size() : 0));
  };
  table.places = line_places(reader, [waiting](std::int64_t /*row*/) { return waiting->line; });
  table.keep(most_variable(spreads, reader.rows(), wanted));
}

TableRows rows_as_they_stand(TableReader& reader, const VariableChoice& choice) {
  TableRows table{reader.columns(), reader.plan().unused,
                  [&reader] { return reader.next() ? reader.row() : std::span<const double>(); },
                  line_places(reader, [&reader](std::int64_t /*row*/) { return reader.line(); })};
  std::vector<int> wanted;
  for (int j = 0; j < count(table.labels); ++j) {
    if (!choice.is_wanted || choice.is_wanted(table.labels[j])) wanted.push_back(j);
  }
  table.keep(wanted);
  if (choice.most_variable && !wanted.empty())
    keep_most_variable_columns(table, reader, *choice.most_variable);
  return table;
}

}  // namespace

void TableRows::keep(const std::vector<int>& positions) {
  if (positions.size() == labels.size()) return;
  const TableRows all{std::exchange(labels, {}), {}, {}, {}, std::exchange(lines, {})};
  for (int j = 0; j < count(all.labels); ++j) {
    if (count(labels) == count(positions) || positions[labels.size()] != j) {
      unused.push_back(all.labels[j]);
      continue;
    }
    labels.push_back(all.labels[j]);
    if (!all.lines.empty()) lines.push_back(all.lines[j]);
  }
  rows = [source = std::move(rows), positions,
          row = std::vector<double>(positions.size())]() mutable {
    const std::span<const double> whole = source();
    for (int j = 0; j < count(row) && !whole.empty(); ++j) row[j] = whole[positions[j]];
    return whole.empty() ? whole : std::span<const double>(row);
  };
}

TableRows read_rows(TableReader& reader, const VariableChoice& choice, Remarks& remarks) {
  TableRows table = reader.is_transposed() ? rows_of_transposed(reader, choice, remarks)
                                           : rows_as_they_stand(reader, choice);
  if (choice.most_variable) {
    remarks.notes.push_back(fmt::format("{}: kept the {} of the largest variance", reader.name(),
                                        counted(count(table.labels), "variable")));
  }
  return table;
}

}  // namespace blockggm
