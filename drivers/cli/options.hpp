#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/words.hpp"
#include "drivers/cli/values.hpp"

namespace blockggm {

/// Thrown by Options::parse() when the user asked for help.
struct HelpRequest {
  std::string text;
};

/// The command line of one command. The command registers variables, which keep their values as
/// defaults, and then calls parse():
///
///     options.argument("DATA", data, "A table whose rows are observations");
///     options.section("Output").required("output,o", output, "FILE", "The result");
///     options.flag("force", force, "Replace an existing result");
///     options.parse();
///
/// Every option may also come from `--config FILE`, and the command line wins.
class Options {
 public:
  /// `words` follow the command's name; `purpose` heads its help.
  Options(std::string command, std::string purpose, std::vector<std::string> words);

  /// Puts the options that follow under this heading in the help. A heading may be used again.
  Options& section(const std::string& title);

  /// `--name VALUE`, of a type in values.hpp. A name such as "output,o" has a short form too.
  template <class T>
  Options& add(const std::string& name, T& target, const std::string& placeholder,
               const std::string& help) {
    return add_entry(Kind::kValue, name, placeholder, help, bind(target));
  }
  template <class T>
  Options& required(const std::string& name, T& target, const std::string& placeholder,
                    const std::string& help) {
    return add_entry(Kind::kRequired, name, placeholder, help, bind(target));
  }
  Options& flag(const std::string& name, bool& target, const std::string& help) {
    return add_entry(Kind::kFlag, name, "", help, bind(target));
  }
  /// A flag that sets `target`, a bool or an optional one, to `value`: --no-scale sets it to false.
  template <class Target>
  Options& flag(const std::string& name, Target& target, bool value, const std::string& help) {
    const auto set = [&target, value](const std::string& text) {
      bool on = false;
      parse_value(text, on);
      if (on) target = value;
    };
    const auto show = [&target, value] { return show_value(target == value); };
    return add_entry(Kind::kFlag, name, "", help, {set, show});
  }
  /// `--name VALUE` with a spelling of its own. `set` throws InputError, and `show` is its inverse.
  Options& custom(const std::string& name, const std::string& placeholder, const std::string& help,
                  std::function<void(const std::string&)> set, std::function<std::string()> show) {
    return add_entry(Kind::kValue, name, placeholder, help, {std::move(set), std::move(show)});
  }
  /// `--name WORD`. `target` is a T or an optional T.
  template <class T, class Target>
  Options& choice(const std::string& name, Target& target, const Choices<T>& choices,
                  const std::string& help) {
    std::vector<std::string> words;
    for (const auto& entry : choices) words.push_back(entry.first);
    const auto set = [&target, choices, words](const std::string& text) {
      target = choices[find_word(text, words)].second;
    };
    const auto show = [&target, choices] {
      for (const auto& entry : choices) {
        if (target == entry.second) return entry.first;
      }
      return std::string();
    };
    return add_entry(Kind::kValue, name, join_words(words, "|"), help, {set, show});
  }

  /// The next positional argument. In a configuration file its key is `name` in lower case.
  template <class T>
  Options& argument(const std::string& name, T& target, const std::string& help) {
    return add_entry(Kind::kArgument, name, name, help, bind(target));
  }
  /// All the remaining positional arguments: one or more.
  Options& arguments(const std::string& name, std::vector<std::filesystem::path>& target,
                     const std::string& help);

  /// Adds a paragraph, such as an example, to the end of the help.
  Options& epilogue(const std::string& text);

  /// Fills the registered variables. Throws InputError, naming the option, or HelpRequest.
  void parse();

  /// Whether the user set this option, on the command line or in the configuration file.
  bool given(const std::string& name) const;
  /// The name and present value of each option that has one, in order of registration.
  std::vector<std::pair<std::string, std::string>> settings() const;

  const std::string& command() const { return command_; }
  /// The whole command line, quoted for a shell, less the flags in `omitted` ("--force").
  std::string command_line(const std::vector<std::string>& omitted = {}) const;

 private:
  enum class Kind { kValue, kRequired, kFlag, kArgument, kArguments };
  struct Binding {
    std::function<void(const std::string&)> set;
    std::function<std::string()> show;
  };
  struct Entry {
    Kind kind;
    std::string name, short_name, placeholder, help, section;
    Binding binding;
    bool given = false;

    bool positional() const { return kind == Kind::kArgument || kind == Kind::kArguments; }
    std::string label() const { return positional() ? placeholder : "--" + name; }
  };
  class Parser;

  template <class T>
  static Binding bind(T& target) {
    return {[&target](const std::string& text) { parse_value(text, target); },
            [&target] { return show_value(target); }};
  }
  static std::size_t find_word(const std::string& text, const std::vector<std::string>& words);
  static std::string join_words(const std::vector<std::string>& words, const std::string& between);
  Options& add_entry(Kind kind, const std::string& name, const std::string& placeholder,
                     const std::string& help, Binding binding);
  std::string help_text() const;

  std::string command_, purpose_, section_ = "Options", epilogue_;
  std::vector<std::string> words_;
  std::vector<Entry> entries_;
};

}  // namespace blockggm
