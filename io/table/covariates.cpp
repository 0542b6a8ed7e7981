#include "io/table/covariates.hpp"

#include <algorithm>

#include "core/base/matrix.hpp"
#include "core/table/unicode.hpp"
#include "core/table/vocabulary.hpp"
#include "io/table/names.hpp"
#include "io/table/sample.hpp"

namespace blockggm {
namespace {

bool is_observation(const TableRecord& record, const NameIndex& known) {
  return std::ranges::any_of(record.fields, [&](const std::string& field) {
    return is_any_number(field) || known.find(field);
  });
}

/// Whether the `first` record is an observation, so that the `comment` above it is the header.
bool is_below_header(const TableRecord& first, const TableRecord& comment, const NameIndex& known) {
  return is_observation(first, known) ||
         (is_label_name(comment.fields[0]) && !is_label_name(first.fields[0]));
}

/// The first record that is about as wide as the rows, unless it only heads sets of the columns
/// that the next one names. Those above it are titles.
std::size_t header_among(const std::vector<TableRecord>& records, int width,
                         const NameIndex& known) {
  const auto is_full = [&](const TableRecord& record) {
    return record.filled() >= std::max(width - 1, std::min(width, 2)) ||
           (width == 2 && records.size() > 1 && &record == records.data() &&
            record.fields.size() == 1 && records[1].line == record.line + 1);
  };
  const auto names_all = [](const TableRecord& record) {
    return repeated_among(record.fields).empty() &&
           std::count(record.fields.begin() + 1, record.fields.end(), "") == 0;
  };
  const std::size_t top = std::ranges::find_if(records, is_full) - records.begin();
  const bool heads_sets = top + 2 < records.size() && !names_all(records[top]) &&
                          records[top + 1].filled() == width && names_all(records[top + 1]) &&
                          !is_observation(records[top + 1], known);
  return heads_sets ? top + 1 : top;
}

}  // namespace

std::vector<CellParser> parsers_of(const std::vector<std::string>& columns,
                                   const CellParser& general,
                                   const std::vector<std::string>& marks) {
  std::vector<CellParser> parsers(columns.size(), general);
  for (const std::string& mark : marks) {
    const std::size_t equals = mark.rfind('=');
    if (equals == mark.npos) continue;
    for (const int column : NameIndex(columns).find_all(mark.substr(0, equals)))
      parsers[column].add_mark(mark.substr(equals + 1));
  }
  return parsers;
}

CovariateColumn::Cell covariate_cell(const std::string& text, const CellParser& parser) {
  const Cell cell = parser.parse(text);
  if (cell.kind == CellKind::kMissing) return {};
  if (cell.kind == CellKind::kNumber) return cell.value;
  return composed(text);
}

CovariateColumns read_covariates(const std::string& source, const TableOptions& options,
                                 const std::vector<std::string>& labels, Findings& findings) {
  const std::string file = source_name(source);
  const std::unique_ptr<RecordSource> input = open_records(source, options, CellContent::kText);
  std::vector<TableRecord> records;
  for (TableRecord record; input->next(record);) records.push_back(record);
  input->report(findings);
  const int width = records.empty() ? 0 : usual_width(records);
  std::vector<std::string> wanted(labels.size());
  std::ranges::transform(labels, wanted.begin(), composed);
  const NameIndex known(wanted);
  if (TableRecord comment = input->commented_header(width);
      width > 1 && has_width(comment, width) && is_below_header(records.front(), comment, known))
    records.insert(records.begin(), std::move(comment));
  const std::size_t top = header_among(records, width, known);
  if (width < 2 || top + 1 >= records.size()) {
    throw Refusal("bad-shape", file +
                                   " must have a header, a column of the observations' names, and "
                                   "a column for each covariate");
  }
  if (top > 0)
    findings.push_back(
        note("skipped-lines", file + ": skipped " + counted(static_cast<int>(top), "title line")));
  const TableSample rows = TableSample(records).subspan(top + 1);
  for (const TableRecord& row : rows) require_width(row, width, *input);
  std::vector<std::string> names = records[top].fields;
  if (count(names) == width - 1) names.insert(names.begin(), "");  // As R's write.table does.
  names.resize(width);

  const int key = field_with_most(known, rows);
  std::vector<int> usual;
  for (int field = 0; field < width; ++field) {
    if (field == key) continue;
    const auto is_filled = [field](const TableRecord& row) { return !row.fields[field].empty(); };
    if (!names[field].empty()) {
      usual.push_back(field);
    } else if (field > 0 && options.covariates.empty() && std::ranges::any_of(rows, is_filled)) {
      findings.push_back(warning("skipped-column", file + ": column " + std::to_string(field + 1) +
                                                       " has no name, and is not a covariate"));
    }
  }
  TableOptions choice;
  choice.select = options.covariates;
  const std::vector<CellParser> parsers =
      parsers_of(names, detect_cell_parser(rows, input->options(), file), options.missing);
  CovariateColumns columns;
  for (const int field : choose_columns(names, usual, choice, file)) {
    columns.push_back({names[field], {}});
    for (const TableRecord& row : rows)
      columns.back().cells.push_back(covariate_cell(row.fields[field], parsers[field]));
  }
  std::vector<std::string> own;
  for (const TableRecord& row : rows) own.push_back(composed(row.fields[key]));
  match_rows(columns, own, wanted, file);
  return columns;
}

}  // namespace blockggm
