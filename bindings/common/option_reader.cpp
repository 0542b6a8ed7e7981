#include "bindings/common/option_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace blockggm::bindings {

Argument OptionReader::declare(const std::string& name, std::string help, bool is_flag) {
  options_.push_back({argument_name(name), std::move(help), is_flag});
  const Value* given = arguments_->find(options_.back().name);
  return {options_.back().name, given != nullptr && *given ? given : nullptr};
}

OptionReader& OptionReader::unless(const char* name, bool& target, std::string help) {
  add(name, target, std::move(help));
  bool is_off = false;
  add(fmt::format("no-{}", name).c_str(), is_off, fmt::format("The opposite of {}", name));
  target = target && !is_off;
  return *this;
}

std::optional<int> OptionReader::choose(const char* name, const std::vector<std::string>& words,
                                        const std::string& help) {
  const std::string all = fmt::format("\"{}\"", fmt::join(words, "\", \""));
  const Argument given = declare(name, fmt::format("{}. One of {}", help, all), false);
  if (!given) return std::nullopt;
  std::string word;
  given.read(word);
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) given.fail(fmt::format("{} is not one of {}", in_quotes(word), all));
  return static_cast<int>(found - words.begin());
}

void OptionReader::finish() const {
  std::vector<std::string> known;
  known.reserve(options_.size());
  for (const Option& option : options_) known.push_back(option.name);
  if (arguments_->names.size() != arguments_->items.size() ||
      std::ranges::count(arguments_->names, "") > 0)
    throw Refusal("bad-type", "every option must be given by its name");
  for (const std::string& name : arguments_->names) {
    if (std::ranges::count(known, name) == 0) {
      throw Refusal("bad-type", fmt::format("there is no argument {} here; the options are {}",
                                            in_quotes(name), fmt::join(known, ", ")));
    }
    if (std::ranges::count(arguments_->names, name) > 1)
      throw Refusal("bad-type", fmt::format("`{}` is given twice", name));
  }
}

}  // namespace blockggm::bindings
