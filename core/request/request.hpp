#pragma once

#include <map>

#include "core/base/ini.hpp"
#include "core/request/option.hpp"

namespace blockggm {

/// What sets a front end apart, once its syntax is translated.
struct FrontEnd {
  Wording wording = as_flag;
  /// An option by itself, as in "--burn-in must be ...".
  std::string (*spell)(std::string_view name) = [](std::string_view name) {
    return "--" + std::string(name);
  };
  bool is_program = true;  ///< Otherwise it has the options of the packages.
  int first_position = 1;  ///< Of a table's rows and columns.
};

/// Options by the program's names, with their values as text.
using Settings = std::map<std::string, std::string>;

/// The options that a user gave to one command, each of its type and within its bounds. Front ends
/// fill it, and all other code reads only this.
class Request {
 public:
  explicit Request(Uses uses, FrontEnd front_end = {}) : uses_(uses), front_end_(front_end) {}

  const FrontEnd& front_end() const { return front_end_; }
  /// Those that it takes.
  std::vector<const Option*> options() const;
  /// Null unless it takes one of that name.
  const Option* takes(std::string_view name) const;

  /// Gives an option a value, unless that is missing or an empty list of numbers. Throws Refusal if
  /// it does not suit. `place` is where it was given, such as a line of a file.
  Request& set(std::string_view name, Value value, const std::string& place = "");
  /// The same from text, as on a command line.
  Request& write(std::string_view name, const std::string& text, const std::string& place = "");
  /// The same for each line of a section, or word of a command line, which `owner` names in a
  /// message. Throws Refusal on an unknown or repeated option. A ';' belongs to a value if the
  /// option can take it so, and otherwise starts a comment.
  void write_all(const std::vector<IniValue>& values, const std::string& owner);
  void erase(const std::string& name) { given_.erase(name); }
  /// Whether this option is given, or another way to settle the same thing.
  bool is_settled(const std::string& name) const;
  /// Takes from `other` whatever is not settled here.
  Request& fill_from(const Request& other);
  /// Throws Refusal if some options exclude each other, or lack one that they go with.
  void check() const;

  /// Whether the user gave it. A switch that is off is not given.
  bool has(std::string_view name) const;
  /// Its value, or else its default, or else nothing. It points into this request.
  Argument operator[](std::string_view name) const;
  /// T() if it has no value.
  template <class T>
  T get(std::string_view name) const {
    return (*this)[name].as<T>();
  }
  /// Of the switches `name` and no-`name`, the second wins. Nothing if neither is given.
  std::optional<bool> either(const std::string& name) const;
  /// `spec` with each of its fields that a given option stands for.
  template <class Spec>
  Spec filled(Spec spec = {}) const {
    for (const auto& [name, given] : given_) {
      if (given.option->fill && !given.option->is_swept) given.option->fill((*this)[name], &spec);
    }
    return spec;
  }

  /// Those that the user gave, as text.
  Settings given() const;
  /// Records what something came to, in place of any option of that name.
  void settle(const std::string& name, std::string value) { settled_[name] = std::move(value); }
  /// Every option that has a value, and what was settled.
  Settings settings() const;

 private:
  struct Given {
    const Option* option;
    Value value;
    std::string name;  // With its place.
  };

  const Option& option(std::string_view name) const;
  /// A given option, other than `one`, that settles the same thing.
  const Given* rival_of(const Option& one) const;

  Uses uses_;
  FrontEnd front_end_;
  std::map<std::string, Given, std::less<>> given_;
  Settings settled_;
};

}  // namespace blockggm
