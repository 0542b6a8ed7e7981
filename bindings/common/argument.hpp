#pragma once

#include <optional>

#include "bindings/common/value.hpp"
#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"

namespace blockggm::bindings {

/// "burn_in" for the option "burn-in".
std::string argument_name(std::string_view option);

/// A value that the user gave. Each reading throws Refusal, naming the argument, unless it is of
/// that kind. A scalar will do for a list of one, as in R.
struct Argument {
  std::string name;
  const Value* value = nullptr;  ///< Null if it is not given.

  explicit operator bool() const { return value != nullptr; }
  /// "`name` must be `expected`, not ...".
  [[noreturn]] void expect(const std::string& expected) const;
  /// "`name`: `cause`".
  [[noreturn]] void fail(const std::string& cause) const;

  std::vector<Argument> items() const;
  /// Text, or a number as text, as for the name of a column or a group.
  std::string label() const;
  /// A symmetric matrix with a row for each of `labels`, in their order if it has names.
  Matrix matrix_over(const std::vector<std::string>& labels, const std::string& noun) const;
  /// The number of rows of a matrix, or of a list of lists.
  int rows() const;

  void read(bool& target) const;
  void read(int& target) const;
  void read(std::int64_t& target) const;
  /// Beyond 2⁵³ it comes as digits.
  void read(std::uint64_t& target) const;
  void read(double& target) const;
  void read(std::string& target) const;
  /// For what can be read only once the variables are known.
  void read(Argument& target) const { target = *this; }

  template <class T>
  void read(std::optional<T>& target) const {
    read(target.emplace());
  }
  template <class T>
  void read(std::vector<T>& target) const {
    target.clear();
    for (const Argument& item : items()) item.read(target.emplace_back());
  }
};

/// Throws Refusal if more than one of these arguments, by name, is given.
void require_at_most_one(std::initializer_list<std::pair<const char*, bool>> given);

}  // namespace blockggm::bindings
