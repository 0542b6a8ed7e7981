#pragma once

#include <optional>

#include "core/base/finding.hpp"
#include "core/request/value.hpp"

namespace blockggm {

/// A value that the user gave. Each reading throws Refusal, naming it, unless it is of that kind. A
/// scalar will do for a list of one, as in R.
struct Argument {
  std::string name;              ///< As the user knows it, such as --burn-in or `burn_in`.
  const Value* value = nullptr;  ///< Null if it is not given.

  explicit operator bool() const { return value != nullptr; }

  /// "`name` must be `expected`, not ...".
  [[noreturn]] void expect(const std::string& expected, const char* code = "bad-type") const;
  /// "`name`: `cause`".
  [[noreturn]] void fail(const std::string& cause) const;

  std::vector<Argument> items() const;
  /// The item of a list that has this name, if any.
  Argument item(std::string_view key) const;
  /// Text, or a number as text, as for the name of a column or a group.
  std::string label() const;
  /// Those of its items, or none if it is not given.
  std::vector<std::string> labels() const;

  void read(bool& target) const;
  void read(int& target) const;
  void read(std::int64_t& target) const;
  /// Beyond 2⁵³ it comes as digits.
  void read(std::uint64_t& target) const;
  void read(double& target) const;
  void read(std::string& target) const;
  template <class T>
  void read(std::optional<T>& target) const {
    read(target.emplace());
  }
  template <class T>
  void read(std::vector<T>& target) const {
    target.clear();
    for (const Argument& one : items()) one.read(target.emplace_back());
  }

  /// T() if it is not given.
  template <class T>
  T as() const {
    T target{};
    if (value != nullptr) read(target);
    return target;
  }
};

/// As it would be written on a command line. The items of a list follow the names that they have.
std::string text_of(const Value& value);

}  // namespace blockggm
