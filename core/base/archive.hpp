#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "core/base/finding.hpp"
#include "core/base/matrix.hpp"

namespace blockggm {

/// Saved state as named arrays, with "/" between the levels of a name. Names and the numbers of
/// enumerators and variant alternatives are part of the checkpoint format.
using Field = std::variant<std::vector<double>, std::vector<std::int64_t>,
                           std::vector<std::uint8_t>, std::vector<std::string>>;
using Record = std::map<std::string, Field>;

/// Copies members to or from a Record. A type lists its members once, for both directions:
///
///     void transfer(Archive& archive) { archive("shape", shape_)("scale", scale_); }
///
/// Members may be numbers, enums, strings, Matrix, Vector, Record, types with `transfer`, and
/// vectors, optionals or variants of those. Loading throws Refusal if a field is absent.
class Archive {
 public:
  static Archive writing(Record& record) { return {&record, nullptr, ""}; }
  static Archive reading(const Record& record) { return {nullptr, &record, ""}; }

  bool loading() const { return source_ != nullptr; }

  template <class T>
  Archive& operator()(const std::string& name, T& value) {
    member(prefix_ + name, value);
    return *this;
  }

  /// A member that format 1 did not have. It is written only when set, so a value without it keeps
  /// its digest, and it is unset after loading a record that lacks it.
  template <class T>
  Archive& if_set(const std::string& name, std::optional<T>& value) {
    if (loading() ? source_->contains(prefix_ + name + "/given") : value.has_value()) {
      return (*this)(name, value);
    }
    if (loading()) value.reset();
    return *this;
  }

 private:
  Archive(Record* target, const Record* source, std::string prefix)
      : target_(target), source_(source), prefix_(std::move(prefix)) {}

  template <class T>
  static constexpr bool kIsScalar =
      std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, std::string>;

  template <class T>
  using Stored = std::conditional_t<
      std::is_floating_point_v<T>, double,
      std::conditional_t<std::is_same_v<T, std::string> || std::is_same_v<T, std::uint8_t>, T,
                         std::int64_t>>;

  template <class T>
  void array(const std::string& path, std::vector<T>& values);
  [[noreturn]] static void fail(const std::string& path);

  void member(const std::string& path, Matrix& value);
  void member(const std::string& path, Vector& value);
  void member(const std::string& path, Record& value);

  template <class T>
  void member(const std::string& path, T& value) {
    if constexpr (kIsScalar<T>) {
      std::vector<Stored<T>> one{static_cast<Stored<T>>(value)};
      array(path, one);
      if (one.size() != 1) fail(path);
      if (loading()) value = static_cast<T>(one.front());
    } else {
      Archive nested(target_, source_, path + "/");
      value.transfer(nested);
    }
  }

  template <class T>
  void member(const std::string& path, std::vector<T>& values) {
    if constexpr (std::is_same_v<T, Stored<T>>) {
      array(path, values);
    } else if constexpr (kIsScalar<T>) {
      std::vector<Stored<T>> stored;
      stored.reserve(values.size());
      for (const T& value : values) stored.push_back(static_cast<Stored<T>>(value));
      array(path, stored);
      if (!loading()) return;
      values.clear();
      for (const auto& value : stored) values.push_back(static_cast<T>(value));
    } else {
      std::size_t size = values.size();
      member(path + "/size", size);
      if (loading()) values.resize(size);
      for (std::size_t i = 0; i < size; ++i) member(path + "/" + std::to_string(i), values[i]);
    }
  }

  template <class T>
  void member(const std::string& path, std::optional<T>& value) {
    bool given = value.has_value();
    member(path + "/given", given);
    if (loading()) value = given ? std::optional<T>(T{}) : std::nullopt;
    if (value) member(path + "/value", *value);
  }

  template <class... T>
  void member(const std::string& path, std::variant<T...>& value) {
    std::size_t kind = value.index();
    member(path + "/kind", kind);
    if (kind >= sizeof...(T)) fail(path);
    std::size_t index = 0;
    if (loading()) ((index++ == kind ? void(value = T{}) : void()), ...);
    std::visit([&](auto& alternative) { this->member(path + "/value", alternative); }, value);
  }

  Record* target_;
  const Record* source_;
  std::string prefix_;
};

template <class T>
Record save(const T& value) {
  Record record;
  Archive archive = Archive::writing(record);
  const_cast<T&>(value).transfer(archive);  // A writing archive only reads the members.
  return record;
}

template <class T>
void load(const Record& record, T& value) {
  Archive archive = Archive::reading(record);
  value.transfer(archive);
}

}  // namespace blockggm
