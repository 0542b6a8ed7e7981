#include "drivers/cli/command_line.hpp"

#include <boost/program_options.hpp>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace blockggm {
namespace {

namespace po = boost::program_options;
using Presence = Option::Presence;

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

[[noreturn]] void refuse_usage(const std::string& text, const std::string& command) {
  throw Refusal("bad-usage", fmt::format("{}; see 'blockggm {} --help'", text, command));
}

/// Each option or argument among the words, by name.
std::vector<IniValue> split_words(const std::vector<std::string>& words,
                                  const std::vector<const Option*>& options,
                                  const std::string& command) {
  po::options_description known;
  known.add_options()("config", new po::untyped_value(false), "");
  std::vector<const Option*> positional;
  for (const Option* option : options) {
    if (option->presence == Presence::kPositional) {
      positional.push_back(option);
      continue;
    }
    const std::string names =
        option->letter == 0 ? option->name : fmt::format("{},{}", option->name, option->letter);
    known.add_options()(names.c_str(), new po::untyped_value(option->type == Option::Type::kSwitch),
                        "");
  }
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  std::vector<po::option> parsed;
  try {
    parsed = po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::error& error) {
    refuse_usage(error.what(), command);
  }
  std::vector<IniValue> values;
  auto next = positional.begin();
  for (const po::option& word : parsed) {
    const std::string text = word.value.empty() ? "" : word.value.front();
    if (word.position_key < 0) {
      if (text.starts_with("--")) refuse_usage("--" + word.string_key + " needs a value", command);
      values.push_back({word.string_key, text, "", text});
      continue;
    }
    if (next == positional.end()) refuse_usage("unexpected argument '" + text + "'", command);
    values.push_back({(*next)->name, text, "", text});
    if (!(*next)->is_list) ++next;
  }
  return values;
}

/// Keys outside any section, and those in the section named after the command.
std::vector<IniValue> read_config(const std::string& path, const std::string& command) {
  std::ifstream file(path);
  if (!file || std::filesystem::is_directory(path))
    throw Refusal("bad-file", fmt::format("--config: cannot read '{}'", path));
  std::ostringstream content;
  content << file.rdbuf();
  std::vector<IniValue> values;
  for (const IniSection& section : parse_ini(content.str(), path)) {
    for (const IniValue& value : section.values) {
      values.push_back(value);
      if (!section.title.empty() && section.title != command)
        values.back().key = section.title + "." + value.key;
    }
  }
  return values;
}

}  // namespace

CommandLine::CommandLine(std::string command, Uses use, std::vector<std::string> words)
    : Request(use), command_(std::move(command)), words_(std::move(words)) {
  std::vector<IniValue> values = split_words(words_, options(), command_);
  const auto config = std::stable_partition(
      values.begin(), values.end(), [](const IniValue& value) { return value.key != "config"; });
  if (values.end() - config > 1) refuse_usage("--config is given more than once", command_);
  write_all({values.begin(), config}, command_);
  if (config != values.end()) {
    std::vector<IniValue> lines = read_config(config->text, command_);
    std::erase_if(lines, [this](const IniValue& line) { return is_settled(line.key); });
    write_all(lines, command_);
  }
  for (const Option* option : options()) {
    if (has(option->name) || option->presence == Presence::kOptional) continue;
    const bool is_flag = option->presence == Presence::kRequired;
    refuse_usage(fmt::format("{} is missing ({})",
                             is_flag ? "--" + option->name : option->placeholder, option->help),
                 command_);
  }
  check();
}

std::string CommandLine::text(const std::vector<std::string>& omitted) const {
  std::vector<std::string> words = words_;
  std::erase_if(words, [&](const std::string& word) { return std::ranges::count(omitted, word); });
  return shell_command(command_, words);
}

std::string shell_command(const std::string& command, const std::vector<std::string>& words) {
  std::string line = "blockggm " + command;
  for (const std::string& word : words) line += " " + shell_quoted(word);
  return line;
}

}  // namespace blockggm
