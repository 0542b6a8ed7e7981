#include "io/table/table.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/row_store.hpp"
#include "core/base/symmetry.hpp"
#include "io/table/limits.hpp"
#include "io/table/names.hpp"
#include "io/table/reader.hpp"

namespace blockggm {
namespace {

Table read_all_rows(TableReader& reader) {
  Table table;
  table.columns = reader.columns();
  table.unused = reader.unused_columns();
  table.has_header = reader.has_header();
  RowStore store(reader.name(), count(table.columns), kMaxCellsInMemory);
  while (reader.next()) {
    store.add(reader.row());
    if (reader.has_row_names()) table.rows.push_back(reader.row_name());
  }
  table.values = store.take();
  return table;
}

/// Whether `values` are 0, 1, 2, ... or 1, 2, 3, ...
bool is_numbering(const Vector& values) {
  for (Eigen::Index i = 1; i < values.size(); ++i) {
    if (values[i] != values[i - 1] + 1) return false;
  }
  return values[0] == 0 || values[0] == 1;
}

/// Takes away a first row or column of numbers that only numbers the others.
void remove_numbering(Table& table, const std::string& name, Remarks& remarks) {
  Matrix& values = table.values;
  if (values.rows() == values.cols() + 1 && !table.has_header && values.cols() > 1 &&
      is_numbering(values.row(0))) {
    values = values.bottomRows(values.cols()).eval();
    table.rows.clear();
    remarks.notes.push_back(name + ": the first row numbers the columns, and is skipped");
  } else if (values.cols() == values.rows() + 1 && table.rows.empty() && values.rows() > 1 &&
             is_numbering(values.col(0))) {
    values = values.rightCols(values.rows()).eval();
    table.columns.erase(table.has_header ? table.columns.begin() : table.columns.end() - 1);
    remarks.notes.push_back(name + ": the first column numbers the rows, and is skipped");
  }
}

/// Where each of `wanted` stands among `names`, and those that are not there.
struct NameOrder {
  std::vector<int> positions;
  std::vector<std::string> absent;

  NameOrder(const std::vector<std::string>& wanted, const std::vector<std::string>& names) {
    const NameIndex index(names);
    std::vector<bool> is_taken(names.size());
    for (const std::string& name : wanted) {
      const std::optional<int> position = index.find(name);
      if (position && !is_taken[*position]) {
        positions.push_back(*position);
        is_taken[*position] = true;
      } else {
        absent.push_back(name);
      }
    }
  }
};

void keep_chosen_variables(Table& square, const TableOptions& options, const std::string& file) {
  std::vector<int> all(square.columns.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<int> kept = choose_columns(square.columns, all, options, file);
  square.values = square.values(kept, kept).eval();
  square.unused = std::exchange(square.columns, {});
  for (const int column : kept) square.columns.push_back(std::exchange(square.unused[column], ""));
  std::erase(square.unused, "");
  square.rows.clear();
}

}  // namespace

Table read_table(const std::string& source, const TableOptions& options, MissingCells missing,
                 Remarks& remarks) {
  TableReader reader(source, options, TableKind::kObservations, missing, remarks);
  return read_all_rows(reader);
}

Table read_square_matrix(const std::string& source, const TableOptions& options, Remarks& remarks) {
  TableOptions whole = options;
  whole.select.clear();
  whole.drop.clear();
  TableReader reader(source, whole, TableKind::kMatrix, MissingCells::kRefuse, remarks);
  check_variable_count(count(reader.columns()), reader.name());
  Table table = read_all_rows(reader);
  remove_numbering(table, reader.name(), remarks);
  if (table.values.rows() != table.values.cols()) {
    throw InputError(fmt::format("{} must be a square matrix, but has {} and {}", reader.name(),
                                 counted(table.values.rows(), "row"),
                                 counted(table.values.cols(), "column")));
  }
  const NameOrder rows(table.columns, table.rows);
  if (table.has_header && rows.absent.empty()) {
    table.values = table.values(rows.positions, Eigen::indexing::all).eval();
    table.rows = table.columns;
  }
  if (!options.select.empty() || !options.drop.empty()) {
    keep_chosen_variables(table, options, reader.name());
  }
  return table;
}

Matrix read_matrix_over(const std::vector<std::string>& names, const std::string& noun,
                        const std::string& source, const TableOptions& options, Remarks& remarks) {
  const Table table = read_square_matrix(source, options, remarks);
  const std::string file = source_name(source);
  if (table.values.rows() != count(names)) {
    throw InputError(
        fmt::format("{0} is {1} by {1}, but must have a row and a column for each of {2}", file,
                    table.values.rows(), counted(count(names), noun)));
  }
  const std::vector<std::string>& labels = table.has_header ? table.columns : table.rows;
  if (labels.empty()) return table.values;
  const NameOrder order(names, labels);
  if (order.absent.empty()) return table.values(order.positions, order.positions);
  if (!order.positions.empty()) {
    throw InputError(fmt::format("{} names some of the {}s, but not {}", file, noun,
                                 listed_in_quotes(order.absent)));
  }
  remarks.warnings.push_back(
      fmt::format("{}: its names are not those of the {}s, so it is read by position", file, noun));
  return table.values;
}

void check_variable_count(int variables, const std::string& name) {
  if (variables <= kMaxVariables) return;
  throw InputError(fmt::format(
      "{} has {} variables, and the limit is {}; choose some with --select, or transpose the table "
      "if its columns are observations",
      name, variables, kMaxVariables));
}

std::vector<double> read_vector(const std::string& source, const TableOptions& options,
                                Remarks& remarks) {
  TableReader reader(source, options, TableKind::kMatrix, MissingCells::kRefuse, remarks);
  Matrix values = read_all_rows(reader).values;
  const bool has_two_columns = values.cols() == 2 && values.rows() > 2;
  if (has_two_columns && reader.has_header() && is_numbering(values.col(0))) {
    values = values.col(1).eval();
    remarks.notes.push_back(reader.name() + ": the first column numbers the rows, and is skipped");
  }
  if (values.rows() > 1 && values.cols() > 1) {
    throw InputError(fmt::format(
        "{} must be one column or one row of numbers, but has {} and {}{}", reader.name(),
        counted(values.rows(), "row"), counted(values.cols(), "column"),
        has_two_columns ? "; if its commas are decimal marks, give --decimal comma" : ""));
  }
  return {values.data(), values.data() + values.size()};
}

Matrix symmetrised(const Matrix& matrix, const std::string& source) {
  if (const auto cell = find_asymmetry(matrix)) {
    const auto [i, j] = *cell;
    throw InputError(
        fmt::format("{} is not symmetric: row {}, column {} has {}, but row {}, column {} has {}",
                    source_name(source), i + 1, j + 1, matrix(i, j), j + 1, i + 1, matrix(j, i)));
  }
  return 0.5 * matrix + 0.5 * matrix.transpose();
}

}  // namespace blockggm
