#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <any>
#include <functional>
#include <limits>
#include <type_traits>

#include "core/base/words.hpp"
#include "core/request/argument.hpp"

namespace blockggm {

/// What options are given to: a command, or a section of a study file. They add up as bits.
using Uses = unsigned;
namespace use {
inline constexpr Uses kFit = 1 << 0, kSmooth = 1 << 1, kAssess = 1 << 2, kCompare = 1 << 3,
                      kExperiment = 1 << 4, kSimulate = 1 << 5, kGwishart = 1 << 6,
                      kSummary = 1 << 7, kReport = 1 << 8, kStatus = 1 << 9, kMerge = 1 << 10;
inline constexpr Uses kConstant = 1 << 11;  ///< The packages' log normalising constant.
inline constexpr Uses kStudy = 1 << 12;     ///< [study] and [prior], which hold for every method.
inline constexpr Uses kMethod = 1 << 13;    ///< [method NAME]
inline constexpr Uses kScenario = 1 << 14;  ///< [data]
}  // namespace use

/// All that any front end knows of one option. options.cpp declares them.
struct Option {
  /// A kInput is a file, names of columns or a table, and the code that uses it checks it.
  enum class Type { kSwitch, kWhole, kSeed, kReal, kWord, kText, kInput };
  enum class Role {
    kOther,
    kRunning,    ///< It concerns this command's own work, so no command that is advised repeats it.
    kPosterior,  ///< It is part of the posterior: it can change the graph of the same data.
    kMeaning     ///< The same, and it changes what a partial correlation means.
  };
  enum class Presence { kOptional, kRequired, kPositional };  ///< On the command line.

  std::string name;
  Type type = Type::kSwitch;
  std::string placeholder;
  std::string help;  ///< Other options stand in it as in a Finding::remedy.
  std::string section;
  Uses uses = 0;          ///< In the program and its files.
  Uses package_uses = 0;  ///< In R, Python and the library.
  Role role = Role::kOther;

  std::string default_text{};  ///< As it is written. Empty if it has none, or one that depends.
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  bool excludes_bounds = false;
  std::vector<std::string> words{};
  bool is_list = false;
  bool is_repeatable = false;  ///< Each time that it is written adds an item.
  int length = 0;              ///< Of a list, if it is fixed.
  bool is_swept = false;       ///< A study may list several values, so it is kept as it is written.
  bool takes_matrix = false;   ///< In place of a number.
  bool takes_file = false;     ///< What is written may name a file that is read.
  /// For text of a form of its own: checks it, and gives its usual spelling. Nothing if it is bad.
  std::optional<std::string> (*spelling)(const std::string&) = nullptr;
  std::string expected{};  ///< That form, in words.
  Presence presence = Presence::kOptional;
  char letter = 0;                     ///< Of its short form.
  std::vector<std::string> settles{};  ///< Options that settle the same thing exclude each other.
  std::vector<std::string> needed{};   ///< It goes only with one of these.
  /// Sets the field that it stands for, if the target points to the struct that has it.
  std::function<void(const Argument&, const std::any& target)> fill{};

  /// What it may be, such as "a whole number from 1 to 10". Empty if any text will do.
  std::string domain() const;
  /// Its help, with its default.
  std::string described(Wording wording) const;
  /// The value that `text` stands for, unchecked.
  Value parse(const std::string& text) const;
  /// Throws Refusal unless the value is of its type and within its bounds.
  void check(const Argument& given) const;

  // These build an entry.
  Option& from(double low, double high = std::numeric_limits<double>::infinity());
  Option& above(double low, double below = std::numeric_limits<double>::infinity());
  Option& list(int fixed_length = 0);
  Option& spelt(decltype(spelling) reader, std::string form);
  Option& repeatable() { return set(is_repeatable, true); }
  Option& swept() { return set(is_swept, true); }
  Option& or_matrix() { return set(takes_matrix, true); }
  Option& file() { return set(takes_file, true); }
  Option& required() { return set(presence, Presence::kRequired); }
  Option& positional() { return set(presence, Presence::kPositional).in_packages(0); }
  Option& shortened(char to) { return set(letter, to); }
  Option& one_way_to(std::vector<std::string> things) { return set(settles, std::move(things)); }
  Option& needs(std::vector<std::string> one_of) { return set(needed, std::move(one_of)); }
  Option& has_role(Role own) { return set(role, own); }
  Option& in(Uses own) { return set(uses, own).in_packages(own); }
  Option& in_packages(Uses own) { return set(package_uses, own); }
  Option& only_in_packages() { return set(uses, Uses{0}); }
  template <class T>
  Option& by_default(const T& value) {
    return set(default_text, fmt::format("{}", value));
  }

  /// Makes it stand for a field, whose first value is its default. A switch no-X clears the field.
  template <class Spec, class T>
  Option& into(T Spec::*field) {
    if constexpr (std::is_same_v<T, std::string> ||
                  (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>))
      by_default(Spec().*field);
    return sets(field, [is_negative = name.starts_with("no-")](const Argument& given, T& value) {
      given.read(value);
      if constexpr (std::is_same_v<T, bool>) value = value != is_negative;
    });
  }
  /// The same for a field whose values have names, which are its words.
  template <class Spec, class T, class Kind>
  Option& into(T Spec::*field, const Choices<Kind>& choices) {
    words = words_of(choices);
    if constexpr (std::is_same_v<T, Kind>) by_default(word_for(choices, Spec().*field));
    return sets(field, [choices](const Argument& given, T& value) {
      value = chosen(choices, given.as<std::string>());
    });
  }

 private:
  template <class T>
  Option& set(T& member, T value) {
    member = std::move(value);
    return *this;
  }
  template <class Spec, class T, class Read>
  Option& sets(T Spec::*field, Read read) {
    fill = [field, read](const Argument& given, const std::any& target) {
      if (auto* const* spec = std::any_cast<Spec*>(&target)) read(given, (*spec)->*field);
    };
    return *this;
  }
};

/// Every option, in the order of the help. Those of one name have no use in common.
const std::vector<Option>& all_options();

}  // namespace blockggm
