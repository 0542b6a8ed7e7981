#include "core/request/option.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "core/base/ini.hpp"
#include "core/base/matrix.hpp"
#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

/// Text that is not of the option's type stays text, for its check to refuse.
Value parse_item(const Option& option, const std::string& text) {
  using Type = Option::Type;
  if (option.type == Type::kSwitch) {
    const auto truth = text.empty() ? true : truth_value(text);
    if (truth) return Value::flag(*truth);
  } else if (option.type == Type::kWhole || option.type == Type::kSeed) {
    const auto whole = whole_number<std::int64_t>(text);
    if (whole && *whole <= (std::int64_t{1} << 53)) return Value::whole(*whole);
  } else if (option.type == Type::kReal) {
    const double sign = text.starts_with('-') ? -1 : 1;
    const auto size = unsigned_number<double>(text.substr(text.find_first_of("+-") == 0 ? 1 : 0));
    if (size) return Value::real(sign * *size);
  }
  return Value::text(option.spelling != nullptr ? option.spelling(text).value_or(text) : text);
}

std::string item_domain(const Option& option) {
  using Type = Option::Type;
  const bool has_most = std::isfinite(option.most);
  switch (option.type) {
    case Type::kSwitch:
      return "true or false";
    case Type::kSeed:
      return "a whole number from 0 to 2^64 - 1";
    case Type::kWhole:
      return fmt::format("a whole number from {} to {}", option.least, option.most);
    case Type::kReal:
      if (option.excludes_bounds) {
        return fmt::format("a number above {}{}", option.least,
                           has_most ? fmt::format(" and below {}", option.most) : "");
      }
      return has_most ? fmt::format("a number from {} to {}", option.least, option.most)
                      : fmt::format("a number of {} or more", option.least);
    case Type::kWord:
      return fmt::format("one of {}", fmt::join(option.words, ", "));
    default:
      return option.expected;
  }
}

void check_item(const Option& option, const Argument& given) {
  using Type = Option::Type;
  const Value& value = *given.value;
  const auto require = [&](bool holds, const char* code) {
    if (!holds) given.expect(item_domain(option), code);
  };
  if (option.type == Type::kSwitch) given.as<bool>();
  if (option.type == Type::kSeed) given.as<std::uint64_t>();
  if (option.type == Type::kWhole || option.type == Type::kReal) {
    const double number = value.is_number() ? value.numbers.front() : NAN;
    require(std::isfinite(number) && (option.type == Type::kReal || number == std::floor(number)),
            "bad-type");
    require(option.excludes_bounds ? number > option.least && number < option.most
                                   : number >= option.least && number <= option.most,
            "bad-setting");
  }
  if (option.type == Type::kWord || option.type == Type::kText) {
    const bool is_spelt_number = option.spelling != nullptr && value.is_number();
    const auto text = is_spelt_number ? text_of(value) : given.as<std::string>();
    require(option.type == Type::kText || std::ranges::count(option.words, text) > 0,
            "bad-setting");
    require(option.spelling == nullptr || option.spelling(text), "bad-setting");
  }
}

}  // namespace

std::string Option::domain() const {
  std::string item = item_domain(*this);
  if (takes_matrix) return item + (takes_file ? ", or a matrix" : ", or in R and Python a matrix");
  if (item.empty() || !is_list) return item;
  return fmt::format("{}, each {}", length > 0 ? counted(length, "value") : "a list", item);
}

std::string Option::described(Wording wording) const {
  return worded(help, wording) + (expected.empty() ? "" : ": " + expected) +
         (default_text.empty() ? "" : " (default " + default_text + ")");
}

Value Option::parse(const std::string& text) const {
  if (!is_list) return parse_item(*this, text);
  Value values = Value::list();
  for (const std::string& item : split_list(text)) values.items.push_back(parse_item(*this, item));
  return values;
}

void Option::check(const Argument& given) const {
  const Value& value = *given.value;
  const bool is_file = takes_file && value.is_text();
  if (takes_matrix && (value.is_list() || !value.shape.empty() || is_file)) return;
  if (!is_list) return check_item(*this, given);
  if (type == Type::kInput && value.is_list() && !value.names.empty()) return;
  const std::vector<Argument> items = given.items();
  if (length > 0 && count(items) != length) given.expect(domain(), "bad-setting");
  for (const Argument& item : items) {
    if (item.value->is_text() && item.value->texts.front().empty())
      given.fail("the list has an empty item");
    check_item(*this, item);
  }
}

Option& Option::from(double low, double high) {
  least = low;
  most = std::isfinite(high) ? high : most;
  return *this;
}

Option& Option::above(double low, double below) {
  return from(low, below).set(excludes_bounds, true);
}

Option& Option::list(int fixed_length) {
  placeholder += fixed_length == 2 ? "," + placeholder : ",...";
  return set(is_list, true).set(length, fixed_length);
}

Option& Option::spelt(decltype(spelling) reader, std::string form) {
  return set(spelling, reader).set(expected, std::move(form));
}

}  // namespace blockggm
