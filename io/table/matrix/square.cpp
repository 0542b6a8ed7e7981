#include <fmt/format.h>

#include <set>
#include <utility>

#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/matrix/printed.hpp"
#include "io/table/matrix/printed_row.hpp"
#include "io/table/names.hpp"
#include "io/table/reader.hpp"
#include "io/table/table.hpp"

namespace blockggm {
namespace {

bool is_numbering(const Vector& values) {
  return ColumnProfile{{values.begin(), values.end()}, {}, 0, 0, count(values)}.is_index();
}

/// Takes away the first column if it only numbers the rows.
void remove_row_numbers(Table& table, const std::string& name, Findings& findings) {
  Matrix& values = table.values;
  if (!is_numbering(values.col(0))) return;
  values = values.rightCols(values.cols() - 1).eval();
  table.columns.erase(table.has_header ? table.columns.begin() : table.columns.end() - 1);
  findings.push_back(
      note("row-names", name + ": the first column numbers the rows, and is skipped"));
}

/// Takes away a first row or column of numbers that keeps the table from being square.
void remove_numbering(Table& table, const std::string& name, Findings& findings) {
  Matrix& values = table.values;
  if (values.rows() == values.cols() + 1 && !table.has_header && values.cols() > 1 &&
      is_numbering(values.row(0))) {
    values = values.bottomRows(values.cols()).eval();
    if (!table.rows.empty()) table.rows.erase(table.rows.begin());
    findings.push_back(
        note("numeric-header", name + ": the first row numbers the columns, and is skipped"));
  } else if (values.cols() == values.rows() + 1 && table.rows.empty() && values.rows() > 1) {
    remove_row_numbers(table, name, findings);
  }
}

void keep_chosen_variables(Table& square, const TableOptions& options, const std::string& file) {
  const std::vector<int> kept =
      choose_columns(square.columns, counting(count(square.columns)), options, file);
  square.values = square.values(kept, kept).eval();
  square.unused = std::exchange(square.columns, {});
  for (const int column : kept) square.columns.push_back(std::exchange(square.unused[column], ""));
  std::erase(square.unused, "");
  square.rows.clear();
}

/// Row labels name the variables where the header is missing or only numbers them.
void name_by_rows(Table& square) {
  remove_ordinals(square.columns);
  std::vector<std::string> labels;
  for (const std::string& label : square.rows) labels.push_back(composed(label));
  remove_ordinals(labels);
  const std::set<std::string> distinct(labels.begin(), labels.end());
  if (distinct.size() != square.columns.size() || distinct.contains("")) return;
  square.rows = labels;
  bool is_numbered = true;
  for (int j = 0; j < count(labels); ++j)
    is_numbered = is_numbered && is_ordinal(square.columns[j], j + 1);
  if ((square.has_header && !is_numbered) || std::ranges::all_of(labels, is_any_number)) return;
  square.columns = labels;
  square.has_header = true;
}

Table read_full_matrix(const std::shared_ptr<RecordSource>& records, Findings& findings) {
  const std::string& name = records->name();
  TableReader reader(records, TableKind::kMatrix, findings);
  check_variable_count(count(reader.columns()), name);
  Table table = read_all_rows(reader);
  remove_numbering(table, name, findings);
  if (table.values.rows() != table.values.cols()) {
    throw Refusal("not-square", fmt::format("{} must be a square matrix, but has {} and {}", name,
                                            counted(table.values.rows(), "row"),
                                            counted(table.values.cols(), "column")));
  }
  name_by_rows(table);
  const NameOrder rows(table.columns, table.rows);
  if (table.has_header && rows.absent.empty()) {
    table.values = table.values(rows.positions, counting(table.values.cols())).eval();
    table.rows = table.columns;
  }
  return table;
}

/// As numpy.tril() leaves a correlation matrix.
void mirror_if_half_is_zero(Table& table, Diagonal diagonal, const std::string& name,
                            Findings& findings) {
  Matrix& values = table.values;
  if (diagonal != Diagonal::kOnes || values.rows() < 3 ||
      values.isUpperTriangular(0) == values.isLowerTriangular(0))
    return;
  const Vector own = values.diagonal();
  values += Matrix(values.transpose());
  values.diagonal() = own;
  findings.push_back(
      note("triangle", name + ": one triangle is all zeros, and is taken to mirror the other"));
}

/// Whether many of the first rows differ in length.
bool starts_like_triangle(TableSample sample) {
  std::set<std::ptrdiff_t> lengths;
  for (const TableRecord& row : sample) {
    lengths.insert(std::ranges::count_if(
        row.fields, [](const std::string& field) { return is_any_number(without_stars(field)); }));
  }
  lengths.erase(0);
  return lengths.size() > 2 && 3 * lengths.size() > sample.size();
}

/// A plain square is tried first, unless the rows show a triangle.
Table read_any_matrix(const std::string& source, const TableOptions& options, Diagonal diagonal,
                      Findings& findings) {
  const std::string name = source_name(source);
  const std::shared_ptr records = open_records(source, options, CellContent::kNumbers);
  const auto printed = [&] {
    records->start_at(0);
    auto table = read_printed_matrix(*records, diagonal, findings);
    if (table) records->report(findings);
    return table;
  };
  if (starts_like_triangle(records->sample())) {
    if (auto table = printed()) return *std::move(table);
    if (!records->is_whole())
      throw Refusal("not-square",
                    name + " starts like a triangle of a matrix, but is not a whole one");
  }
  const Findings before = findings;
  try {
    return read_full_matrix(records, findings);
  } catch (const Refusal&) {
    if (!records->is_whole()) throw;
    const Findings of_square = std::exchange(findings, before);
    if (auto table = printed()) return *std::move(table);
    findings = of_square;
    throw;
  }
}

}  // namespace

Table read_square_matrix(const std::string& source, const TableOptions& options, Findings& findings,
                         Diagonal diagonal) {
  TableOptions whole = options;
  whole.select.clear();
  whole.drop.clear();
  whole.transpose = false;
  Table table = read_any_matrix(source, whole, diagonal, findings);
  mirror_if_half_is_zero(table, diagonal, source_name(source), findings);
  if (!options.select.empty() || !options.drop.empty()) {
    keep_chosen_variables(table, options, source_name(source));
  }
  return table;
}

std::vector<double> read_vector(const std::string& source, const TableOptions& options,
                                Findings& findings) {
  TableReader reader(source, options, TableKind::kMatrix, findings);
  Table table = read_all_rows(reader);
  const Matrix& values = table.values;
  const bool has_two_columns = values.cols() == 2 && values.rows() > 2;
  if (has_two_columns && reader.has_header()) remove_row_numbers(table, reader.name(), findings);
  if (values.rows() > 1 && values.cols() > 1) {
    throw Refusal(
        "bad-shape",
        fmt::format("{} must be one column or one row of numbers, but has {} and {}", reader.name(),
                    counted(values.rows(), "row"), counted(values.cols(), "column")),
        has_two_columns ? "if its commas are decimal marks, give `decimal=comma`" : "");
  }
  return {values.data(), values.data() + values.size()};
}

}  // namespace blockggm
