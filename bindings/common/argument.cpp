#include "bindings/common/argument.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/analysis/given_forms.hpp"
#include "core/base/numbers.hpp"
#include "core/base/words.hpp"

namespace blockggm::bindings {
namespace {

std::string in_brief(const Value& value) {
  if (!value) return "a missing value";
  if (value.is_list()) return counted(count(value.items), "value");
  if (value.is_text()) return "the text " + in_quotes(value.texts.front());
  if (value.is_number()) return fmt::format("{}", value.numbers.front());
  return value.shape.empty() ? "a truth value" : "a matrix";
}

std::int64_t whole_within(const Argument& argument, double largest) {
  const Value& value = *argument.value;
  if (!value.is_number() || value.numbers.front() != std::floor(value.numbers.front()))
    argument.expect("a whole number");
  if (std::abs(value.numbers.front()) > largest)
    argument.expect(fmt::format("at most {:.0f} in size", largest));
  return static_cast<std::int64_t>(value.numbers.front());
}

Matrix square_matrix(const Argument& argument) {
  const int size = argument.rows();
  std::vector<double> cells = argument.value->numbers;
  for (const Value& item : argument.value->items) {
    const std::vector<Argument> row = Argument{argument.name, &item}.items();
    if (count(row) != size) argument.expect("a square matrix");
    for (const Argument& cell : row) cell.read(cells.emplace_back());
  }
  if (std::ssize(cells) != std::int64_t{size} * size) argument.fail("the matrix is not square");
  Matrix matrix = Eigen::Map<const Matrix>(cells.data(), size, size).transpose();
  if (!matrix.allFinite()) argument.fail("the matrix has a missing or infinite cell");
  return matrix;
}

/// Where each of `labels` is among `names`, or else its own place if there are no names.
std::vector<int> places_among(const std::vector<std::string>& names,
                              const std::vector<std::string>& labels, const Argument& argument) {
  std::vector<int> places;
  for (const std::string& label : labels) {
    const auto found = std::ranges::find(names, label);
    if (!names.empty() && found == names.end())
      argument.fail(fmt::format("the matrix has names, and lacks {}", in_quotes(label)));
    places.push_back(names.empty() ? count(places) : static_cast<int>(found - names.begin()));
  }
  return places;
}

}  // namespace

std::string argument_name(std::string_view option) {
  std::string name(option);
  std::ranges::replace(name, '-', '_');
  return name;
}

void Argument::expect(const std::string& expected) const {
  throw Refusal("bad-type",
                fmt::format("`{}` must be {}, not {}", name, expected, in_brief(*value)));
}

void Argument::fail(const std::string& cause) const {
  throw Refusal("bad-setting", fmt::format("`{}`: {}", name, cause));
}

std::vector<Argument> Argument::items() const {
  if (!value->shape.empty()) expect("a vector");
  if (!value->is_list()) return {*this};
  std::vector<Argument> all;
  all.reserve(value->items.size());
  for (const Value& item : value->items) all.push_back({name, &item});
  return all;
}

std::string Argument::label() const {
  if (value->is_number() && !std::isnan(value->numbers.front()))
    return fmt::format("{}", value->numbers.front());
  if (!value->is_text() || value->texts.front().empty()) expect("made of names or numbers");
  if (value->texts.front().find('\0') != std::string::npos) fail("a name has a null character");
  return value->texts.front();
}

int Argument::rows() const {
  if (value->shape.size() == 2) return static_cast<int>(value->shape.front());
  if (value->is_text()) fail("files are not read here, so give the matrix itself");
  if (value->items.empty() || !value->items.front().is_list()) expect("a square matrix");
  return count(value->items);
}

Matrix Argument::matrix_over(const std::vector<std::string>& labels,
                             const std::string& noun) const {
  const Matrix matrix = square_matrix(*this);
  if (matrix.rows() != count(labels)) {
    fail(fmt::format("the matrix has {}, but there are {}", counted(matrix.rows(), "row"),
                     counted(count(labels), noun)));
  }
  const auto& rows = value->names.empty() ? value->column_names : value->names;
  const auto& columns = value->column_names.empty() ? value->names : value->column_names;
  return symmetric_part(
      matrix(places_among(rows, labels, *this), places_among(columns, labels, *this)),
      fmt::format("`{}`", name));
}

void Argument::read(bool& target) const {
  if (value->kind != Value::Kind::kFlag) expect("true or false");
  target = value->numbers.front() != 0;
}

void Argument::read(int& target) const {
  target = static_cast<int>(whole_within(*this, std::numeric_limits<int>::max()));
}

void Argument::read(std::int64_t& target) const {
  target = whole_within(*this, 0x1p53);
}

void Argument::read(std::uint64_t& target) const {
  std::optional<std::uint64_t> number;
  if (value->is_text()) {
    number = unsigned_number<std::uint64_t>(value->texts.front());
  } else if (const std::int64_t small = whole_within(*this, 0x1p53); small >= 0) {
    number = small;
  }
  if (!number) expect("a whole number from 0 to 2^64 - 1");
  target = number.value_or(0);
}

void Argument::read(double& target) const {
  if (!value->is_number() || !std::isfinite(value->numbers.front())) expect("a finite number");
  target = value->numbers.front();
}

void Argument::read(std::string& target) const {
  if (!value->is_text()) expect("a string");
  target = value->texts.front();
}

void require_at_most_one(std::initializer_list<std::pair<const char*, bool>> given) {
  const char* first = nullptr;
  for (const auto& [name, is_given] : given) {
    if (!is_given) continue;
    if (first != nullptr)
      throw Refusal("bad-setting", "",
                    fmt::format("`{}` and `{}` cannot be given together", first, name));
    first = name;
  }
}

}  // namespace blockggm::bindings
