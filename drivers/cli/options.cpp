#include "drivers/cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/base/error.hpp"

namespace blockggm {
namespace {

std::string shell_quoted(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("-_./,:=+@%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace

Options::Options(std::string command, std::string purpose, std::vector<std::string> words)
    : command_(std::move(command)), purpose_(std::move(purpose)), words_(std::move(words)) {}

Options& Options::section(const std::string& title) {
  section_ = title;
  return *this;
}

Options& Options::arguments(const std::string& name, std::vector<std::filesystem::path>& target,
                            const std::string& help) {
  const auto append = [&target](const std::string& text) {
    parse_value(text, target.emplace_back());
  };
  return add_entry(Kind::kArguments, name, name + "...", help, {append, bind(target).show});
}

Options& Options::epilogue(const std::string& text) {
  epilogue_ += "\n" + text + "\n";
  return *this;
}

Options& Options::add_entry(Kind kind, const std::string& name, const std::string& placeholder,
                            const std::string& help, Binding binding) {
  const auto comma = name.find(',');
  Entry entry{kind,
              name.substr(0, comma),
              comma == std::string::npos ? "" : name.substr(comma + 1),
              placeholder,
              help,
              section_,
              std::move(binding)};
  if (entry.positional()) {
    entry.section = "Arguments";
    for (char& c : entry.name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  entries_.push_back(std::move(entry));
  return *this;
}

bool Options::given(const std::string& name) const {
  for (const Entry& entry : entries_) {
    if (entry.name == name) return entry.given;
  }
  throw std::logic_error("there is no option " + name);
}

std::vector<std::pair<std::string, std::string>> Options::settings() const {
  std::vector<std::pair<std::string, std::string>> all;
  for (const Entry& entry : entries_) {
    std::string value = entry.binding.show();
    if (!value.empty()) all.emplace_back(entry.name, std::move(value));
  }
  return all;
}

std::string Options::command_line(const std::vector<std::string>& omitted) const {
  std::string line = "blockggm " + command_;
  for (const std::string& word : words_) {
    if (std::count(omitted.begin(), omitted.end(), word) == 0) line += " " + shell_quoted(word);
  }
  return line;
}

std::size_t Options::find_word(const std::string& text, const std::vector<std::string>& words) {
  const auto found = std::find(words.begin(), words.end(), text);
  if (found == words.end()) {
    throw InputError(fmt::format("'{}' is not one of {}", text, join_words(words, ", ")));
  }
  return found - words.begin();
}

std::string Options::join_words(const std::vector<std::string>& words, const std::string& between) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : between) + word;
  return text;
}

}  // namespace blockggm
