#include "core/request/frame_table.hpp"

#include <cmath>
#include <cstring>
#include <set>

#include "core/analysis/values/row_hash.hpp"
#include "core/base/numbers.hpp"
#include "core/table/labelled_codes.hpp"
#include "core/table/unicode.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {
namespace {

template <class T>
T stored_cell(const DataColumn& column, std::int64_t row) {
  T value;  // It may not be aligned.
  std::memcpy(&value, static_cast<const char*>(column.cells) + row * column.stride, sizeof value);
  return value;
}

double number_at(const DataColumn& column, std::int64_t row) {
  switch (column.type) {
    case DataColumn::Type::kDouble:
      return stored_cell<double>(column, row);
    case DataColumn::Type::kFloat:
      return stored_cell<float>(column, row);
    case DataColumn::Type::kInt64:
      return static_cast<double>(stored_cell<std::int64_t>(column, row));
    case DataColumn::Type::kByte:
      return stored_cell<std::uint8_t>(column, row);
    default:
      break;
  }
  const auto whole = stored_cell<std::int32_t>(column, row);
  const bool is_missing = column.type == DataColumn::Type::kRInteger &&
                          whole == std::numeric_limits<std::int32_t>::min();
  return is_missing ? std::nan("") : whole;
}

/// Rows or columns, as the front end counts them.
class FramePlaces final : public RowPlaces {
 public:
  /// `columns` are the observations, unless the rows are.
  FramePlaces(int first, std::vector<int> columns) : first_(first), columns_(std::move(columns)) {}

  std::string name(const Places& places) const override {
    Places own = places;
    for (std::int64_t& place : own)
      place = first_ + (columns_.empty() ? place - 1 : columns_.at(place - 1));
    return numbered(columns_.empty() ? "row" : "column", own) +
           (first_ == 0 ? " (counting from 0)" : "");
  }

 private:
  int first_;
  std::vector<int> columns_;
};

CovariateColumn::Cell covariate_cell_of(const Argument& item, const std::vector<double>& codes) {
  if (!*item.value) return {};
  if (item.value->is_text()) return item.value->texts.front();
  if (item.value->numbers.size() != 1) item.expect("a table of numbers or text");
  const double number = item.value->numbers.front();
  if (std::isnan(number) || std::ranges::count(codes, number) > 0) return {};
  return number;
}

Argument covariate_table(const Argument& covariates) {
  Argument columns = covariates.item("columns");
  if (!columns || columns.value->names.size() != columns.value->items.size())
    covariates.expect("names of columns, or a table");
  return columns;
}

}  // namespace

FrameTable::FrameTable(const DataFrame& frame, const Request& request, std::string name,
                       std::function<void()> tick)
    : frame_(&frame),
      request_(&request),
      name_(std::move(name)),
      tick_(std::move(tick)),
      is_transposed_(request.either("transpose") == true) {
  const std::int64_t variables = is_transposed_ ? frame.rows : std::ssize(frame.columns);
  rows_ = is_transposed_ ? std::ssize(frame.columns) : frame.rows;
  if (variables == 0 || rows_ == 0 || variables > std::numeric_limits<int>::max()) {
    throw Refusal(rows_ * variables == 0 ? "empty-table" : "too-many-variables",
                  fmt::format("{} is {}, with {} and {}", name_,
                              rows_ * variables == 0 ? "empty" : "too large",
                              counted(frame.rows, "row"), counted(count(frame.columns), "column")));
  }
  const std::vector<std::string>& given = is_transposed_ ? frame.row_names : frame.column_names;
  has_names_ = std::ssize(given) == variables;
  heading_ = {numbered_variables(static_cast<int>(variables)), counting(variables),
              request.front_end().first_position};
  for (int j = 0; has_names_ && j < variables; ++j) {
    if (!given[j].empty()) heading_.names[j] = given[j];
  }

  choose_variables();
  std::vector<int>& chosen = heading_.chosen;
  std::vector<int> dropped;
  std::vector<std::string> named = heading_.names;  // All that `na` may name.
  if (const Argument covariates = request["covariates"]) {
    const std::vector<std::string>& columns = covariate_table(covariates).value->names;
    named.insert(named.end(), columns.begin(), columns.end());
    for (const int j : chosen) {
      if (covariates.item("in_data") && std::ranges::count(columns, heading_.names[j]) > 0)
        dropped.push_back(j);
    }
  }
  for (const Argument& key : is_transposed_ ? std::vector<Argument>() : key_arguments(request)) {
    const std::vector<int> found = heading_.find(key);
    if (found.size() != 1) key.expect("one column", "bad-setting");
    dropped.push_back(keys_.emplace_back(found.front()));
  }
  std::erase_if(chosen, [unwanted = std::set(dropped.begin(), dropped.end())](int j) {
    return unwanted.contains(j);
  });
  if (chosen.empty())
    throw Refusal("empty-table", "", "`select`, `drop` and `covariates` leave no variable");

  if (const Argument marks = request["na"]) {
    for (const std::string& key : marks.value->names) {
      const Value column = Value::text(key);
      if (!key.empty()) Heading{named, {}}.find({marks.name, &column});
    }
    for (const std::string& column : heading_.names)
      missing_codes_.push_back(missing_codes(column));
  }
  const AnswerLevels levels(request["levels"].labels());
  for (int j = 0; j < count(frame.columns); ++j) read_answers(j, levels);
}

std::vector<int> FrameTable::find_variables(const Argument& list, std::set<int>& columns) const {
  if (!is_transposed_ || request_->has("n")) return heading_.find(list);
  const NameIndex variables(heading_.names);
  const NameIndex observations(frame_->column_names);
  Value others = Value::list();
  for (const Argument& item : list.items()) {
    std::vector<int> found;
    if (item.value->is_text() && variables.find_fitting(item.label()).empty())
      found = observations.find_fitting(item.label());
    columns.insert(found.begin(), found.end());
    if (found.empty()) others.items.push_back(*item.value);
  }
  return heading_.find({list.name, &others});
}

void FrameTable::choose_variables() {
  if (is_transposed_) observations_ = counting(rows_);
  if (request_->has("long")) return;
  std::set<int> selected;
  std::set<int> dropped;
  if (std::vector<int> own = find_variables((*request_)["select"], selected); !own.empty())
    heading_.chosen = std::move(own);
  const std::vector<int> unwanted = find_variables((*request_)["drop"], dropped);
  std::erase_if(heading_.chosen, [all = std::set(unwanted.begin(), unwanted.end())](int j) {
    return all.contains(j);
  });
  if (!is_transposed_) return;
  std::erase_if(observations_, [&](int j) {
    return dropped.contains(j) || (!selected.empty() && !selected.contains(j));
  });
  rows_ = count(observations_);
  if (rows_ == 0) throw Refusal("empty-table", "", "`select` and `drop` leave no observation");
}

std::vector<std::string> FrameTable::observation_names() const {
  if (frame_->column_names.empty()) return {};
  return picked(frame_->column_names, observations_);
}

void FrameTable::read_answers(int j, const AnswerLevels& levels) {
  const DataColumn& column = frame_->columns[j];
  std::string& holds = holds_.emplace_back(column.holds);
  std::vector<double>& values = answers_.emplace_back();
  const auto is_answer = [&](const std::string& label) {
    return levels.value_of(label).has_value();
  };
  const bool is_in_own_order = holds.empty() && !levels.are_listed();
  const bool has_answers = !is_in_own_order && std::ranges::any_of(column.labels, is_answer);
  if (column.labels.empty() || (!has_answers && !holds.empty())) return;
  std::set<std::string> marks{""};
  for (const Argument& mark : missing_marks(is_transposed_ ? "" : heading_.names[j]))
    marks.insert(mark.label());
  if (!has_answers) {
    // Categories count in their own order, without those that mark a missing cell.
    const auto is_mark = [&](const auto& label) { return !label.empty() && marks.contains(label); };
    if (std::ranges::none_of(column.labels, is_mark)) return;
    int rank = 0;
    for (const std::string& label : column.labels)
      values.push_back(is_mark(label) ? std::nan("") : ++rank);
    return;
  }
  holds.clear();
  for (const std::string& label : column.labels) {
    std::optional<double> value = marks.contains(label) ? std::nan("") : levels.value_of(label);
    if (!value && !levels.are_listed()) value = whole_number<int>(label);
    if (!value && holds.empty()) holds = in_quotes(label) + ", which is none of the levels";
    values.push_back(value.value_or(0));
  }
}

std::vector<Argument> FrameTable::missing_marks(const std::string& column) const {
  std::vector<Argument> own;
  const Argument marks = (*request_)["na"];
  const std::vector<Argument> items = marks.items();
  for (int k = 0; k < count(items); ++k) {
    const std::string key = marks.value->names.empty() ? "" : marks.value->names[k];
    const bool is_for_it =
        key.empty() || key == column ||
        (loose_name(key) == loose_name(column) && std::ranges::count(heading_.names, key) == 0);
    if (is_for_it) std::ranges::copy(items[k].items(), std::back_inserter(own));
  }
  return own;
}

std::vector<double> FrameTable::missing_codes(const std::string& column) const {
  std::vector<double> codes;
  for (const Argument& mark : missing_marks(column)) {
    const auto has_it = [&](const DataColumn& any) {
      return std::ranges::count(any.labels, mark.label()) > 0;
    };
    if (!mark.value->is_text() || std::ranges::none_of(frame_->columns, has_it))
      codes.push_back(mark.as<double>());
  }
  return codes;
}

std::shared_ptr<const RowPlaces> FrameTable::places() const {
  return std::make_shared<FramePlaces>(heading_.first_position, observations_);
}

std::vector<std::string> FrameTable::unused_names() const {
  std::vector<std::string> names = heading_.names;
  for (const int j : heading_.chosen) names[j].clear();
  std::erase(names, "");
  return names;
}

TableVariables FrameTable::open(const VariableChoice& /*choice*/) {
  TableVariables variables{heading_.chosen_names(), unused_names(), "", is_transposed_};
  if (is_transposed_) variables.observations = observation_names();
  if (!request_->either("transpose").has_value()) {
    variables.sign_of_variables_in_rows =
        sign_of_variables_in_rows(frame_->row_heading, variables.labels, frame_->row_names);
  }
  if (is_transposed_) return variables;
  const bool are_numbers =
      std::ranges::all_of(heading_.chosen, [this](int j) { return holds_[j].empty(); });
  for (const auto& finding : {long_form().doubt_of(name_), doubt_of_labels()}) {
    if (finding && are_numbers) variables.findings.push_back(*finding);
  }
  return variables;
}

LongForm FrameTable::long_form() const {
  constexpr std::int64_t kMostRows = 50'000;
  if (is_transposed_ || request_->has("long") || count(frame_->columns) > LongForm::kMostColumns)
    return {};
  std::vector<HashedColumn> hashed;
  for (int j = 0; j < count(frame_->columns); ++j) {
    const DataColumn& column = frame_->columns[j];
    if (column.cells == nullptr) continue;
    hashed.push_back(
        {heading_.names[j], !holds_[j].empty(), std::ranges::count(heading_.chosen, j) > 0});
    for (std::int64_t row = 0; row < std::min(rows_, kMostRows); ++row)
      hashed.back().cells.push_back(cell_hash(number_at(column, row), 0));
  }
  return LongForm(hashed);
}

std::optional<Finding> FrameTable::doubt_of_labels() const {
  std::vector<LabelledCode> found;
  std::map<std::string, int> columns_with;
  const AnswerLevels levels((*request_)["levels"].labels());
  for (const int j : heading_.chosen) {
    const DataColumn& column = frame_->columns[j];
    const auto look_for = [&](double value, const std::string& code, const std::string& label) {
      if (!holds_[j].empty() || !means_no_answer(label)) return;
      ++columns_with[code];
      std::int64_t cells = 0;
      for (std::int64_t row = 0; row < rows_; ++row)
        cells += number_at(column, row) == value && !std::isnan(cell(row, j)) ? 1 : 0;
      if (cells > 0) found.push_back({heading_.names[j], code, label, cells});
    };
    for (const auto& [value, label] : column.value_labels)
      look_for(value, fmt::to_string(value), label);
    // A label that the user lists among the levels is meant to be one.
    for (int k = 0; k < count(column.labels); ++k) {
      if (!levels.value_of(column.labels[k])) look_for(k + 1, "", column.labels[k]);
    }
  }
  return doubt_of_codes(
      found, [&](const std::string& code) { return columns_with[code] == count(heading_.chosen); },
      name_);
}

std::vector<std::string> FrameTable::distinct_names(const std::vector<int>& positions) {
  std::vector<std::string> names = picked(heading_.chosen_names(), positions);
  for (const std::string& name : names) {
    if (name.find('\0') != std::string::npos)
      throw Refusal("bad-name", fmt::format("the name {} has a null character", in_quotes(name)));
  }
  const std::vector<std::string> repeated = repeated_among(names);
  if (repeated.empty()) return names;
  throw Refusal("repeated-name", "these names are repeated: " + listed_in_quotes(repeated),
                "give each variable a name of its own", repeated);
}

std::optional<std::string> FrameTable::find_row(
    const std::function<bool(const std::string&)>& is_sought) {
  const auto found = std::ranges::find_if(frame_->row_names, is_sought);
  return found == frame_->row_names.end() ? std::nullopt : std::optional(*found);
}

CovariateColumns FrameTable::covariates() {
  const Argument given = (*request_)["covariates"];
  const Value& table = *covariate_table(given).value;
  CovariateColumns columns;
  for (int k = 0; k < count(table.items); ++k) {
    const std::vector<double> codes = missing_codes(table.names[k]);
    columns.push_back({table.names[k], {}});
    for (const Argument& item : Argument{given.name, &table.items[k]}.items())
      columns.back().cells.push_back(covariate_cell_of(item, codes));
  }
  if (given.item("rows") && (given.item("data_rows") || !long_rows_.empty())) {
    std::vector<std::string> wanted =
        long_rows_.empty() ? given.item("data_rows").labels() : long_rows_;
    if (is_transposed_ && wanted.size() == frame_->columns.size())
      wanted = picked(wanted, observations_);
    match_rows(columns, given.item("rows").labels(), wanted, given.name);
    return columns;
  }
  for (CovariateColumn& column : columns) {
    if (is_transposed_ && column.cells.size() == frame_->columns.size())
      column.cells = picked(column.cells, observations_);
  }
  return columns;
}

CovariateColumns FrameTable::keys() {
  CovariateColumns columns;
  for (const int j : keys_) {
    const DataColumn& column = frame_->columns[j];
    if (column.cells == nullptr) {
      throw Refusal("bad-key", fmt::format("column {} holds {}, and not numbers, text or dates",
                                           in_quotes(heading_.names[j]), column.holds));
    }
    auto& cells = columns.emplace_back(CovariateColumn{heading_.names[j], {}}).cells;
    cells.resize(rows_);
    for (std::int64_t row = 0; row < rows_; ++row) {
      const double value = number_at(column, row);
      if (std::isnan(value)) continue;
      cells[row] = value;
      if (column.labels.empty()) continue;
      const std::string& label = column.labels.at(static_cast<std::size_t>(value) - 1);
      const auto number = unsigned_number<double>(label);
      cells[row] = number ? CovariateColumn::Cell(*number) : label;
      if (label.empty()) cells[row] = {};
    }
  }
  return columns;
}

void FrameTable::read_long(const Argument& columns, const LongRowSink& take) {
  const std::vector<int> found = heading_.find(columns);
  if (found.size() != 3 || std::set(found.begin(), found.end()).size() != 3)
    columns.expect("three different columns", "bad-setting");
  const auto label = [&](std::int64_t row, int j) -> std::string {
    const DataColumn& column = frame_->columns[j];
    if (column.cells == nullptr) check_numbers({j});
    const double value = number_at(column, row);
    if (std::isnan(value)) return "";
    return column.labels.empty() ? fmt::to_string(value)
                                 : column.labels.at(static_cast<std::size_t>(value) - 1);
  };
  const RowSource next = rows_of_variables({found[2]});
  for (std::int64_t row = 0; row < rows_; ++row) {
    const std::string& observation = long_rows_.emplace_back(label(row, found[0]));
    take(observation, label(row, found[1]), next().front(), row + 1);
  }
}

void FrameTable::check_numbers(const std::vector<int>& variables) const {
  std::vector<std::string> names;
  std::string holds;
  for (const int j : is_transposed_ ? observations_ : variables) {
    if (holds_[j].empty()) continue;
    names.push_back(frame_->column_names.empty() ? fmt::format("x{}", j + 1)
                                                 : frame_->column_names.at(j));
    if (holds.empty()) holds = holds_[j];
  }
  if (names.empty()) return;
  throw Refusal("not-numeric",
                fmt::format("{} not numeric: {} holds {}{}", columns_are(names),
                            names.size() == 1 ? "it" : "the first", holds, long_form().remark()),
                is_transposed_
                    ? "with `transpose`, the variables' names must label the rows; `drop` leaves "
                      "out other columns of text"
                    : "give numbers or ordered categories, list ordered answers in `levels`, give "
                      "`long` if each row holds one value, or use `drop` to go on without",
                names);
}

double FrameTable::cell(std::int64_t row, int variable) const {
  const std::int64_t j = is_transposed_ ? observations_[row] : variable;
  const double value = number_at(frame_->columns[j], is_transposed_ ? variable : row);
  if (!answers_[j].empty())
    return std::isnan(value) ? value : answers_[j].at(static_cast<std::size_t>(value) - 1);
  if (std::isinf(value)) {
    const std::string& column = heading_.names[variable];
    throw Refusal("infinite-cell",
                  fmt::format("{} is infinite in {}", in_quotes(column), places()->name({row + 1})),
                  "correct the cell, or mark it as missing", {column});
  }
  const bool is_missing =
      std::isnan(value) ||
      (!missing_codes_.empty() && std::ranges::count(missing_codes_[variable], value) > 0);
  return is_missing ? std::nan("") : value;
}

RowSource FrameTable::rows_of_variables(std::vector<int> variables) const {
  check_numbers(variables);
  std::vector<double> cells(variables.size());
  return [this, next = std::int64_t{0}, row = std::move(cells),
          variables = std::move(variables)]() mutable -> std::span<const double> {
    if (next == rows_) return {};
    if (tick_ && next % 16 == 0) tick_();
    for (int j = 0; j < count(row); ++j) row[j] = cell(next, variables[j]);
    ++next;
    return row;
  };
}

RowSource FrameTable::rows(const std::vector<int>& positions) {
  return rows_of_variables(picked(heading_.chosen, positions));
}

Matrix FrameTable::cells() const {
  const RowSource next = rows_of_variables(heading_.chosen);
  Matrix all(rows_, count(heading_.chosen));
  for (auto row : all.rowwise()) row = Eigen::Map<const Vector>(next().data(), all.cols());
  return all;
}

LabelledMatrix FrameTable::square() {
  const std::vector<int>& chosen = heading_.chosen;
  if (rows_ != std::ssize(heading_.names)) {
    throw Refusal("not-square",
                  fmt::format("{} must be square, but has {} and {}", name_, counted(rows_, "row"),
                              counted(count(heading_.names), "column")));
  }
  check_variable_count(count(chosen), name_, most_variables);
  const NameOrder order(heading_.names, is_transposed_ ? frame_->column_names : frame_->row_names);
  const Matrix all = cells();
  LabelledMatrix matrix{
      name_,
      all(order.absent.empty() ? picked(order.positions, chosen) : chosen, counting(all.cols())),
      distinct_names(counting(count(chosen)))};
  for (int k = 0; k < matrix.values.size(); ++k) {
    if (!std::isnan(matrix.values(k))) continue;
    throw Refusal("missing-cells",
                  fmt::format("{} has a missing cell in row {}, column {}", name_,
                              chosen[k % count(chosen)] + 1, chosen[k / count(chosen)] + 1));
  }
  return matrix;
}

CurveTable FrameTable::curves() {
  CurveTable table{cells(), is_transposed_ ? observation_names() : frame_->row_names, {}, {}};
  table.is_transposed = is_transposed_;
  if (has_names_) table.columns = heading_.chosen_names();
  for (const int j : heading_.chosen)
    table.points.push_back(has_names_ ? number_in_name(heading_.names[j]) : j + 1);
  return table;
}

GroupListing FrameTable::groups(const Argument& given, const std::vector<std::string>& splines) {
  const Heading of_splines{splines, counting(count(splines)), heading_.first_position};
  return groups_in(given, (*request_)["sets"], splines.empty() ? heading_ : of_splines);
}

}  // namespace blockggm
