#include "drivers/input/file_table.hpp"

#include <cmath>
#include <filesystem>
#include <set>

#include "core/table/unicode.hpp"
#include "drivers/input/places.hpp"
#include "io/table/covariates.hpp"
#include "io/table/groups/group_file.hpp"
#include "io/table/names.hpp"
#include "io/table/transposed.hpp"

namespace blockggm {
namespace {

std::optional<char> mark_of(const Argument& given) {
  const auto text = given.as<std::string>();
  if (text.empty()) return std::nullopt;
  return text.size() == 1 ? text[0] : chosen(mark_names(), text);
}

TableOptions table_options(const Request& request) {
  TableOptions options;
  options.delimiter = mark_of(request["delimiter"]);
  options.decimal = mark_of(request["decimal"]);
  options.encoding = request.get<std::string>("encoding");
  options.header = request.either("header");
  options.row_names = request.either("row-names");
  options.label_column = request.get<std::string>("label-column");
  options.transpose = request.either("transpose");
  options.sheet = request.get<std::string>("sheet");
  options.skip_lines = request.get<std::vector<std::int64_t>>("skip-lines");
  options.skip = request.get<int>("skip");
  options.select = request["select"].labels();
  options.drop = request["drop"].labels();
  options.missing = request["na"].labels();
  options.levels = request["levels"].labels();
  return options;
}

}  // namespace

FileTable::FileTable(std::string source, const Request& request, Findings& findings)
    : source_(std::move(source)),
      request_(&request),
      findings_(&findings),
      options_(table_options(request)),
      covariates_(request["covariates"].labels()),
      covariate_file_(request.get<std::string>("covariate-file")) {
  most_cells = kMaxCellsInMemory;
  std::vector<std::string> piped;
  for (const auto& [option, text] : request.given()) {
    const Option* own = request.takes(option);
    if (text != "-" || own == nullptr || !own->takes_file) continue;
    piped.push_back(own->presence == Option::Presence::kPositional ? own->placeholder
                                                                   : "--" + option);
  }
  if (piped.size() > 1)
    throw Refusal("bad-usage", "only one of these can be standard input: " + listed(piped));
  std::error_code ignored;
  if (covariate_file_.empty() && covariates_.size() == 1 &&
      covariates_.front().find_first_of("./") != std::string::npos &&
      std::filesystem::exists(covariates_.front(), ignored))
    covariate_file_ = std::exchange(covariates_, {}).front();
  if (covariate_file_.empty()) options_.covariates = covariates_;
  for (const Argument& key : key_arguments(request)) options_.keys.push_back(key.label());
}

TableReader& FileTable::open_reader(TableKind kind) {
  reader_ = std::make_unique<TableReader>(source_, options_, kind, *findings_);
  const auto line_of = [this, kind](std::int64_t row) {
    return kind == TableKind::kCurves ? held_.lines[row] : line_;
  };
  places_ = reader_->is_transposed() ? column_places(*reader_) : line_places(*reader_, line_of);
  return *reader_;
}

TableVariables FileTable::open(const VariableChoice& choice) {
  TableReader& reader = open_reader(TableKind::kObservations);
  if (!covariate_file_.empty() &&
      !(reader.is_transposed() ? reader.has_header() : reader.has_row_names())) {
    throw Refusal(
        "unmatched-rows",
        fmt::format("the rows of {} are matched by name, but the observations of {} have none",
                    covariate_file_, name()),
        reader.is_transposed() ? "give `header`" : "give `row-names` or `label-column`");
  }
  if (reader.is_transposed()) {
    held_ = read_transposed(reader, choice, kMaxVariables, *findings_);
    return {held_.columns, held_.unused, "", true, held_.rows};
  }
  if (!covariate_file_.empty() || needs_time_order(*request_)) reader.keep_row_names();
  // Which columns are prevalent or vary most is known only after the last row.
  if (choice.most_variable || choice.is_prevalent) spool_ = std::make_unique<Spool>(name());
  return {reader.columns(), reader.plan().unused, reader.plan().sign_of_variables_in_rows};
}

RowSource FileTable::rows(const std::vector<int>& positions) {
  if (!spooled_.empty()) return spooled_rows(positions);
  if (spool_) spooled_ = positions;
  return [this, positions, held = rows_of(held_.values),
          row = std::vector<double>(positions.size())]() mutable -> std::span<const double> {
    if (!reader_->is_transposed() && !reader_->next()) return {};
    const std::span<const double> whole = reader_->is_transposed() ? held() : reader_->row();
    if (whole.empty()) return {};
    line_ = reader_->line();
    for (int j = 0; j < count(row); ++j) row[j] = whole[positions[j]];
    if (spool_) {
      spool_->write(&line_, sizeof line_);
      spool_->write(row.data(), row.size() * sizeof(double));
    }
    return row;
  };
}

RowSource FileTable::spooled_rows(const std::vector<int>& positions) {
  spool_->rewind();
  std::vector<int> places = positions;
  for (int& place : places)
    place = static_cast<int>(std::ranges::lower_bound(spooled_, place) - spooled_.begin());
  return [this, places, whole = std::vector<double>(spooled_.size()),
          row = std::vector<double>()]() mutable -> std::span<const double> {
    if (!spool_->read(&line_, sizeof line_) ||
        !spool_->read(whole.data(), whole.size() * sizeof(double)))
      return {};
    return row = picked(whole, places);
  };
}

std::vector<std::string> FileTable::distinct_names(const std::vector<int>& positions) {
  if (!reader_->is_transposed()) return picked(reader_->columns(), positions);
  return distinct_labels(picked(held_.columns, positions), picked(held_.lines, positions),
                         options_.row_names == true, name(), *findings_);
}

std::optional<std::string> FileTable::find_row(
    const std::function<bool(const std::string&)>& is_sought) {
  while (reader_->has_row_names() && reader_->next()) {
    if (is_sought(reader_->row_name())) return reader_->row_name();
  }
  return std::nullopt;
}

CovariateColumns FileTable::covariates() {
  if (covariate_file_.empty()) {
    CovariateColumns columns = reader_->covariates();
    columns.resize(covariates_.size());
    return columns;
  }
  TableOptions own = options_.companion();
  own.covariates = covariates_;
  own.missing = options_.missing;
  return read_covariates(covariate_file_, own, row_labels(), *findings_);
}

CovariateColumns FileTable::keys() {
  const CovariateColumns& columns = reader_->covariates();
  return {columns.end() - count(options_.keys), columns.end()};
}

std::vector<std::string> FileTable::row_labels() const {
  return reader_->is_transposed() ? reader_->columns() : reader_->row_names();
}

void FileTable::read_long(const Argument& columns, const LongRowSink& take) {
  const std::vector<std::string> names = columns.labels();
  options_.select = {names[2]};
  options_.drop.clear();
  options_.label_column = names[0];
  options_.is_long = true;
  options_.row_names = options_.transpose = false;
  TableReader& reader = [&]() -> TableReader& {
    try {
      return open_reader(TableKind::kObservations);
    } catch (const Refusal& refusal) {
      if (refusal.finding().code != "unknown-name") throw;
      throw Refusal("unknown-name", refusal.finding().text, "correct `long`");
    }
  }();
  const std::vector<int> fields = find_columns(names, reader.plan().header, "long", name());
  if (std::set(fields.begin(), fields.end()).size() != 3)
    columns.expect("three different columns", "bad-setting");
  if (!covariate_file_.empty()) reader.keep_row_names();
  const auto label = [&](int field) {
    return reader.text(field) == "NA" ? "" : composed(reader.text(field));
  };
  while (reader.next())
    take(label(fields[0]), label(fields[1]), reader.row().front(), reader.line());
}

LabelledMatrix FileTable::square() {
  held_ = read_square_matrix(source_, options_, *findings_,
                             request_->has("correlation") ? Diagonal::kOnes : Diagonal::kAny);
  return {name(), std::move(held_.values), held_.columns};
}

CurveTable FileTable::curves() {
  TableReader& reader = open_reader(TableKind::kCurves);
  held_ = reader.is_transposed() ? read_transposed(reader, {}, kMaxColumns, *findings_)
                                 : read_all_rows(reader);
  if (held_.columns.empty())
    throw Refusal("empty-table", name() + " has no grid points left to read");
  CurveTable table{
      std::move(held_.values), held_.rows, {}, {}, reader.plan().text, reader.plan().grid_column,
      reader.is_transposed()};
  if (held_.has_header) table.columns = held_.columns;
  for (const std::string& column : held_.columns) {
    const std::optional<double> plain =
        parse_number(column, reader.decimal(), reader.decimal() == '.');
    const auto point = plain && std::isfinite(*plain) ? plain : number_in_name(column);
    table.points.push_back(held_.has_header || !closes_grid_gaps ? point : count(table.points) + 1);
  }
  return table;
}

GroupListing FileTable::groups(const Argument& given, const std::vector<std::string>& /*splines*/) {
  const auto file = std::make_shared<GroupFile>(given.as<std::string>(), options_.companion(),
                                                (*request_)["sets"].labels(), *findings_);
  return {file->name(), [file](const std::string& variable) { return file->may_list(variable); },
          [file, this](const NameIndex& known) { return file->memberships(known, *findings_); },
          file->other_sets()};
}

LabelledMatrix FileTable::matrix(const Argument& given) {
  const auto source = given.as<std::string>();
  Table table = read_square_matrix(source, options_.companion(), *findings_);
  return {source_name(source), std::move(table.values),
          table.has_header ? table.columns : table.rows};
}

std::vector<double> FileTable::numbers(const Argument& given) {
  return read_vector(given.as<std::string>(), options_.companion(), *findings_);
}

}  // namespace blockggm
