#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/words.hpp"

// The one dialect of --config files and study files, which docs/command-line.md describes.

namespace blockggm {

/// The value of one `key = value` line. Each reading throws InputError, naming the place, unless
/// the text is of that kind.
struct IniValue {
  std::string key;
  std::string text;
  std::string place;  ///< "file:line", or empty for a command-line option.
  /// For a name or a path, in which a ';' starts a comment only after the value and a blank.
  std::string free_text{};

  [[noreturn]] void fail(const std::string& cause) const;

  /// The parts between separators, trimmed.
  std::vector<IniValue> split(std::string_view separator = ",") const;
  /// A whole number in [least, most].
  std::int64_t whole(std::int64_t least, std::int64_t most) const;
  /// A whole number from 1 to a thousand million.
  int positive() const;
  /// A finite number greater than `bound`.
  double above(double bound) const;
  /// A number from 0 to 1.
  double probability() const;
  /// A number strictly between 0 and 1.
  double fraction() const;
  bool truth() const;

  template <class T>
  T choice(const Choices<T>& choices) const {
    std::string names;
    for (const auto& [name, value] : choices) {
      if (name == text) return value;
      names += (names.empty() ? "" : ", ") + name;
    }
    fail("expected one of " + names);
  }
};

/// A `[title]` and the lines under it.
class IniSection {
 public:
  IniSection(std::string title, std::string place)
      : title_(std::move(title)), place_(std::move(place)) {}

  const std::string& title() const { return title_; }
  const std::vector<IniValue>& values() const { return values_; }
  /// `text` after the section's place and title.
  std::string located(const std::string& text) const;
  [[noreturn]] void fail(const std::string& cause) const;

  void add(IniValue value) { values_.push_back(std::move(value)); }
  /// Also notes `key` as one that the section knows. Throws InputError if it is set twice.
  std::optional<IniValue> find(const std::string& key);
  /// Throws InputError if `key` is absent.
  IniValue require(const std::string& key);
  /// Throws InputError on the first key that find() was never asked for.
  void reject_unknown_keys() const;

 private:
  std::string title_;
  std::string place_;
  std::vector<IniValue> values_;
  std::vector<std::string> known_;
};

/// The sections in order of first appearance, each with all the lines that belong to it. Keys
/// before any title are in a section with none, or in `a` if they are written `a.key`. `file` is
/// for messages.
std::vector<IniSection> parse_ini(std::string_view text, const std::string& file);

}  // namespace blockggm
