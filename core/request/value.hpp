#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace blockggm {

/// What passes between a front end and the C++ code, in either direction. Options come as scalars,
/// lists and matrices of reals. Answers may also hold arrays of any shape.
struct Value {
  enum class Kind { kNone, kFlag, kWhole, kReal, kText, kBytes, kList };

  Kind kind = Kind::kNone;
  std::vector<std::int64_t> shape{};  ///< Of flags, numbers or texts. A scalar has none.
  std::vector<double> numbers{};      ///< The last axis varies fastest.
  std::vector<std::string> texts{};   ///< UTF-8, or the one string of bytes.
  std::vector<Value> items{};
  std::vector<std::string> names{};  ///< Of the items or of a matrix's rows, or none.
  std::vector<std::string> column_names{};

  static Value flag(bool truth) { return {Kind::kFlag, {}, {truth ? 1.0 : 0.0}}; }
  static Value whole(std::int64_t number) {
    return {Kind::kWhole, {}, {static_cast<double>(number)}};
  }
  static Value real(double number) { return {Kind::kReal, {}, {number}}; }
  static Value text(std::string content, Kind kind = Kind::kText) {
    Value value{kind};
    value.texts.push_back(std::move(content));
    return value;
  }
  static Value of(std::vector<std::string> texts) {
    return {Kind::kText, {std::ssize(texts)}, {}, std::move(texts)};
  }
  static Value of(std::vector<double> numbers, Kind kind = Kind::kReal) {
    return {kind, {std::ssize(numbers)}, std::move(numbers)};
  }
  static Value list() { return {Kind::kList}; }
  /// A list of single numbers or texts, as options take it.
  template <class T>
  static Value list_of(const std::vector<T>& singles) {
    Value all = list();
    for (const T& single : singles) {
      if constexpr (std::is_same_v<T, double>) {
        all.items.push_back(real(single));
      } else {
        all.items.push_back(text(single));
      }
    }
    return all;
  }

  explicit operator bool() const { return kind != Kind::kNone; }
  bool is_list() const { return kind == Kind::kList; }
  bool is_number() const { return (kind == Kind::kWhole || kind == Kind::kReal) && shape.empty(); }
  bool is_text() const { return kind == Kind::kText && shape.empty(); }

  /// Adds a named item to a list.
  Value& set(std::string name, Value item) {
    names.push_back(std::move(name));
    items.push_back(std::move(item));
    return *this;
  }
  /// The first item of that name, or null.
  const Value* find(std::string_view name) const {
    for (std::size_t k = 0; is_list() && k < names.size(); ++k) {
      if (names[k] == name) return &items[k];
    }
    return nullptr;
  }
};

}  // namespace blockggm
