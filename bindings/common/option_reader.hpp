#pragma once

#include "bindings/common/argument.hpp"
#include "core/base/words.hpp"

namespace blockggm::bindings {

struct Option {
  std::string name;  ///< With underscores.
  std::string help;
  bool is_flag = false;
};

/// Reads a call's arguments into their targets as each option is declared. A target keeps its value
/// unless its option is given. Options are named as the program's are.
class OptionReader {
 public:
  /// `arguments` must outlive this, and any Argument that it fills in.
  explicit OptionReader(const Value& arguments) : arguments_(&arguments) {}

  template <class T>
  OptionReader& add(const char* name, T& target, std::string help) {
    constexpr bool kIsFlag = std::is_same_v<T, bool> || std::is_same_v<T, std::optional<bool>>;
    if (const Argument given = declare(name, std::move(help), kIsFlag)) given.read(target);
    return *this;
  }

  /// A setting that is on unless `name` is false or no-`name` is true.
  OptionReader& unless(const char* name, bool& target, std::string help);

  template <class Target, class T>
  OptionReader& choice(const char* name, Target& target, const Choices<T>& choices,
                       const std::string& help) {
    std::vector<std::string> words;
    for (const auto& choice : choices) words.push_back(choice.first);
    if (const auto chosen = choose(name, words, help)) target = choices[*chosen].second;
    return *this;
  }

  /// Throws Refusal if an argument is not among the options, or is given twice.
  void finish() const;
  const std::vector<Option>& options() const { return options_; }

 private:
  Argument declare(const std::string& name, std::string help, bool is_flag);
  std::optional<int> choose(const char* name, const std::vector<std::string>& words,
                            const std::string& help);

  const Value* arguments_;
  std::vector<Option> options_;
};

/// The options of a call that takes a `Request`, which must have declare(OptionReader&).
template <class Request>
Request read_request(const Value& arguments) {
  Request request;
  OptionReader reader(arguments);
  request.declare(reader);
  reader.finish();
  return request;
}

}  // namespace blockggm::bindings
