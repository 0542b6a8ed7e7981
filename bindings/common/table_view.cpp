#include "bindings/common/table_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <set>
#include <unordered_map>

#include "bindings/common/watch.hpp"
#include "core/table/limits.hpp"

namespace blockggm::bindings {
namespace {

template <class T>
T stored_cell(const Column& column, std::int64_t row) {
  T value;  // It may not be aligned.
  std::memcpy(&value, static_cast<const char*>(column.cells) + row * column.stride, sizeof value);
  return value;
}

double number_at(const Column& column, std::int64_t row) {
  switch (column.type) {
    case Column::Type::kDouble:
      return stored_cell<double>(column, row);
    case Column::Type::kFloat:
      return stored_cell<float>(column, row);
    case Column::Type::kInt64:
      return static_cast<double>(stored_cell<std::int64_t>(column, row));
    case Column::Type::kByte:
      return stored_cell<std::uint8_t>(column, row);
    default:
      break;
  }
  const auto whole = stored_cell<std::int32_t>(column, row);
  const bool is_missing =
      column.type == Column::Type::kRInteger && whole == std::numeric_limits<std::int32_t>::min();
  return is_missing ? std::nan("") : whole;
}

/// Rows or columns, as the language counts them.
class LanguagePlaces final : public RowPlaces {
 public:
  LanguagePlaces(Language language, bool are_columns)
      : first_(language == Language::kR ? 1 : 0), unit_(are_columns ? "column" : "row") {}

  std::string name(const Places& places) const override {
    Places own = places;
    for (std::int64_t& place : own) place += first_ - 1;
    return numbered(unit_, own) + (first_ == 0 ? " (counting from 0)" : "");
  }

 private:
  int first_;
  std::string unit_;
};

void require_distinct(const std::vector<std::string>& names) {
  std::unordered_map<std::string_view, int> times;
  std::vector<std::string> repeated;
  for (const std::string& name : names) {
    if (name.find('\0') != std::string::npos)
      throw Refusal("bad-name", fmt::format("the name {} has a null character", in_quotes(name)));
    if (++times[name] == 2) repeated.push_back(name);
  }
  if (repeated.empty()) return;
  throw Refusal("repeated-name", "these names are repeated: " + listed_in_quotes(repeated),
                "give each variable a name of its own", repeated);
}

}  // namespace

TableView::TableView(const Call& call, const TableOptions& options)
    : call_(&call), is_transposed_(options.transpose == true) {
  require_at_most_one({{"transpose", is_transposed_}, {"no-transpose", options.no_transpose}});
  const Frame& frame = call.frame;
  const std::int64_t variables = is_transposed_ ? frame.rows : std::ssize(frame.columns);
  rows_ = is_transposed_ ? std::ssize(frame.columns) : frame.rows;
  if (variables == 0 || rows_ == 0) {
    throw Refusal("empty-table",
                  fmt::format("the table is empty, with {} and {}", counted(frame.rows, "row"),
                              counted(count(frame.columns), "column")));
  }
  if (variables > std::numeric_limits<int>::max()) check_variable_count(variables);
  const std::vector<std::string>& given = is_transposed_ ? frame.row_names : frame.column_names;
  has_names_ = std::ssize(given) == variables;
  all_names_ = numbered_variables(static_cast<int>(variables));
  for (int j = 0; has_names_ && j < variables; ++j) {
    if (!given[j].empty()) all_names_[j] = given[j];
  }
  chosen_.resize(variables);
  std::iota(chosen_.begin(), chosen_.end(), 0);
  if (options.missing) read_missing_codes(options.missing);
  if (options.select) chosen_ = find(options.select);
  if (options.drop) {
    const std::vector<int> dropped = find(options.drop);
    const std::set<int> unwanted(dropped.begin(), dropped.end());
    std::erase_if(chosen_, [&](int j) { return unwanted.contains(j); });
  }
  if (chosen_.empty()) throw Refusal("empty-table", "", "`select` and `drop` leave no variable");
}

std::vector<std::string> TableView::names() const {
  std::vector<std::string> names;
  names.reserve(chosen_.size());
  for (const int j : chosen_) names.push_back(all_names_[j]);
  require_distinct(names);
  return names;
}

std::vector<std::string> TableView::row_names() const {
  const auto& names = is_transposed_ ? call_->frame.column_names : call_->frame.row_names;
  if (std::ssize(std::set(names.begin(), names.end())) != rows_) return {};
  return names;
}

std::vector<int> TableView::find(const Argument& list) const {
  std::unordered_multimap<std::string_view, int> index;
  for (int j = 0; j < count(all_names_); ++j) index.emplace(all_names_[j], j);
  const std::vector<Argument> items = list.items();
  const bool are_names = std::ranges::all_of(
      items, [&](const Argument& item) { return index.contains(item.label()); });
  const int first = call_->language == Language::kR ? 1 : 0;
  std::vector<int> found;
  for (const Argument& item : items) {
    if (item.value->is_number() && !are_names) {
      int position = 0;
      item.read(position);
      if (position < first || position - first >= count(all_names_)) {
        list.fail(fmt::format("there is no variable {}, for they count from {} to {}", position,
                              first, count(all_names_) - 1 + first));
      }
      found.push_back(position - first);
      continue;
    }
    const auto [begin, end] = index.equal_range(item.label());
    if (begin == end) {
      list.fail(fmt::format("the table has no variable {}; it has {}", in_quotes(item.label()),
                            listed_in_quotes(all_names_)));
    }
    for (auto match = begin; match != end; ++match) found.push_back(match->second);
  }
  return found;
}

void TableView::choose(const std::vector<std::string>& names) {
  Value list = Value::list();
  for (const std::string& name : names) list.items.push_back(Value::text(name));
  chosen_ = find({"data", &list});
}

void TableView::keep(const std::vector<int>& places) {
  std::vector<int> kept(places.size());
  std::ranges::transform(places, kept.begin(), [this](int place) { return chosen_[place]; });
  chosen_ = std::move(kept);
}

std::shared_ptr<const RowPlaces> TableView::places() const {
  return std::make_shared<LanguagePlaces>(call_->language, is_transposed_);
}

void TableView::read_missing_codes(const Argument& marks) {
  missing_codes_.resize(all_names_.size());
  const std::vector<Argument> items = marks.items();
  const std::vector<std::string>& names = marks.value->names;
  for (int k = 0; k < count(items); ++k) {
    std::vector<double> codes;
    items[k].read(codes);
    const auto add = [&](std::vector<double>& own) {
      own.insert(own.end(), codes.begin(), codes.end());
    };
    if (names.empty() || names[k].empty()) {
      std::ranges::for_each(missing_codes_, add);
      continue;
    }
    const Value name = Value::text(names[k]);
    for (const int j : find({marks.name, &name})) add(missing_codes_[j]);
  }
}

void TableView::check_numbers() const {
  const Frame& frame = call_->frame;
  std::vector<std::string> names;
  std::string holds;
  for (int k = 0; k < (is_transposed_ ? rows_ : count(chosen_)); ++k) {
    const int j = is_transposed_ ? k : chosen_[k];
    if (frame.columns[j].holds.empty()) continue;
    names.push_back(frame.column_names.empty() ? fmt::format("x{}", j + 1)
                                               : frame.column_names.at(j));
    if (holds.empty()) holds = frame.columns[j].holds;
  }
  if (names.empty()) return;
  throw Refusal("not-numeric",
                fmt::format("{} not numeric: {} holds {}", columns_are(names),
                            names.size() == 1 ? "it" : "the first", holds),
                is_transposed_
                    ? "with `transpose`, the variables' names must label the rows"
                    : "give numbers or ordered categories, or use `drop` to go on without",
                names);
}

double TableView::cell(std::int64_t row, int variable) const {
  const std::vector<Column>& columns = call_->frame.columns;
  const double value =
      is_transposed_ ? number_at(columns[row], variable) : number_at(columns[variable], row);
  if (std::isinf(value)) {
    throw Refusal("infinite-cell",
                  fmt::format("{} is infinite in {}", in_quotes(all_names_[variable]),
                              places()->name({row + 1})),
                  "correct the cell, or mark it as missing", {all_names_[variable]});
  }
  const bool is_missing =
      std::isnan(value) ||
      (!missing_codes_.empty() && std::ranges::count(missing_codes_[variable], value) > 0);
  return is_missing ? std::nan("") : value;
}

RowSource TableView::source() const {
  check_numbers();
  return [this, next = std::int64_t{0}, row = std::vector<double>(chosen_.size()),
          watch = Watch(call_->host)]() mutable -> std::span<const double> {
    if (next == rows_) return {};
    if (next % 16 == 0) watch.tell();
    for (int j = 0; j < count(row); ++j) row[j] = cell(next, chosen_[j]);
    ++next;
    return row;
  };
}

Matrix TableView::matrix() const {
  const RowSource next = source();
  Matrix cells(rows_, count(chosen_));
  for (auto row : cells.rowwise()) row = Eigen::Map<const Vector>(next().data(), cells.cols());
  return cells;
}

Matrix TableView::square() const {
  if (rows_ != std::ssize(all_names_)) {
    throw Refusal("not-square",
                  fmt::format("the matrix must be square, but has {} and {}", counted(rows_, "row"),
                              counted(count(all_names_), "column")));
  }
  check_variable_count(count(chosen_));
  check_numbers();
  Matrix cells(count(chosen_), count(chosen_));
  for (int j = 0; j < cells.cols(); ++j) {
    for (int i = 0; i < cells.rows(); ++i) {
      cells(i, j) = cell(chosen_[i], chosen_[j]);
      if (!std::isnan(cells(i, j))) continue;
      throw Refusal("missing-cells",
                    fmt::format("the matrix has a missing cell in row {}, column {}",
                                chosen_[i] + 1, chosen_[j] + 1));
    }
  }
  return cells;
}

void check_variable_count(std::int64_t variables) {
  if (variables <= kMaxVariables) return;
  throw Refusal("too-many-variables",
                fmt::format("the table has {}, and the limit is {}", counted(variables, "variable"),
                            kMaxVariables),
                "choose some with `select` or `most-variable`, or give `transpose` if its columns "
                "are the observations");
}

}  // namespace blockggm::bindings
