#include "core/request/argument.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <limits>

#include "core/base/matrix.hpp"
#include "core/base/numbers.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

std::string in_brief(const Value& value) {
  if (!value) return "a missing value";
  if (value.is_list()) return counted(count(value.items), "value");
  if (value.is_text()) return in_quotes(value.texts.front());
  if (value.is_number()) return text_of(value);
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

std::string keyed_text(const Value& value, const std::string& key) {
  if (value.is_text()) return key + value.texts.front();
  if (value.is_number()) return fmt::format("{}{}", key, value.numbers.front());
  if (value.kind == Value::Kind::kFlag) return value.numbers.front() != 0 ? "true" : "false";
  if (!value.is_list()) return value ? "a matrix" : "";
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (int k = 0; k < count(value.items); ++k) {
    const bool has_name = !value.names.empty() && !value.names[k].empty();
    items.push_back(keyed_text(value.items[k], has_name ? value.names[k] + "=" : key));
  }
  return fmt::format("{}", fmt::join(items, ","));
}

}  // namespace

std::string text_of(const Value& value) {
  return keyed_text(value, "");
}

void Argument::expect(const std::string& expected, const char* code) const {
  throw Refusal(code, fmt::format("{} must be {}, not {}", name, expected, in_brief(*value)));
}

void Argument::fail(const std::string& cause) const {
  throw Refusal("bad-setting", fmt::format("{}: {}", name, cause));
}

std::vector<Argument> Argument::items() const {
  if (value == nullptr) return {};
  if (!value->shape.empty()) expect("a vector");
  if (!value->is_list()) return {*this};
  std::vector<Argument> all;
  all.reserve(value->items.size());
  for (const Value& one : value->items) all.push_back({name, &one});
  return all;
}

Argument Argument::item(std::string_view key) const {
  const Value* found = value->find(key);
  return {name, found != nullptr && *found ? found : nullptr};
}

std::string Argument::label() const {
  if (value->is_number() && !std::isnan(value->numbers.front())) return text_of(*value);
  if (!value->is_text() || value->texts.front().empty()) expect("made of names or numbers");
  if (value->texts.front().find('\0') != std::string::npos) fail("a name has a null character");
  return value->texts.front();
}

std::vector<std::string> Argument::labels() const {
  std::vector<std::string> all;
  for (const Argument& one : items()) all.push_back(one.label());
  return all;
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
    number = whole_number<std::uint64_t>(value->texts.front());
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

}  // namespace blockggm
