#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <fstream>
#include <iterator>
#include <map>
#include <set>
#include <sstream>

#include "core/base/error.hpp"
#include "core/base/ini.hpp"
#include "drivers/cli/options.hpp"

namespace blockggm {

namespace po = boost::program_options;

namespace {

/// Whether two options are different ways to set the same thing.
bool are_alternatives(const std::string& one, const std::string& other) {
  static const std::vector<std::set<std::string>> alternatives = {
      {"groups", "group-sizes", "group-size", "group-intervals"},
      {"theta", "theta-beta", "theta-file"},
      {"scatter", "covariance", "correlation"},
      {"header", "no-header"},
      {"row-names", "no-row-names"},
      {"transpose", "no-transpose"},
      {"resume", "force"},
      {"bfdr", "median"},
      {"edges", "blocks", "graphml", "scores"}};
  return std::any_of(alternatives.begin(), alternatives.end(), [&](const auto& names) {
    return names.contains(one) && names.contains(other);
  });
}

}  // namespace

/// Splits the command line and the INI file into names and texts, which the entries convert.
class Options::Parser {
 public:
  explicit Parser(Options& options) : options_(options) {}

  void run() {
    const Texts line = read_command_line();
    assign(line);
    if (const auto config = line.find("config"); config != line.end()) {
      if (config->second.size() > 1) throw InputError("--config is given more than once");
      const std::string& path = config->second.front().text;
      Texts file = read_config(path);
      for (const auto& given : line) {
        std::erase_if(file,
                      [&](const auto& key) { return are_alternatives(key.first, given.first); });
      }
      assign(file);
    }
    for (const Entry& entry : options_.entries_) {
      if (entry.given || (entry.kind != Kind::kRequired && !entry.positional())) continue;
      throw InputError(fmt::format("{} is missing ({}){}", entry.label(), entry.help, see_help()));
    }
  }

 private:
  using Texts = std::map<std::string, std::vector<IniValue>>;

  std::string see_help() const {
    return fmt::format("; see 'blockggm {} --help'", options_.command_);
  }

  Texts read_command_line() const {
    po::options_description known;
    known.add_options()("config", new po::untyped_value(false), "");
    for (const Entry& entry : options_.entries_) {
      if (entry.positional()) continue;
      const std::string names =
          entry.name + (entry.short_name.empty() ? "" : ",") + entry.short_name;
      known.add_options()(names.c_str(), new po::untyped_value(entry.kind == Kind::kFlag), "");
    }
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
      return collect(
          po::command_line_parser(options_.words_).options(known).style(style).run().options);
    } catch (const po::error& error) {
      throw InputError(error.what() + see_help());
    }
  }

  Texts collect(const std::vector<po::option>& parsed) const {
    Texts texts;
    const auto& entries = options_.entries_;
    auto next = entries.begin();
    for (const po::option& option : parsed) {
      const std::string text = option.value.empty() ? "" : option.value.front();
      if (option.position_key < 0) {
        if (text.starts_with("--")) throw InputError("--" + option.string_key + " needs a value");
        texts[option.string_key].push_back({"", text, "", text});
        continue;
      }
      next = std::find_if(next, entries.end(), [](const Entry& e) { return e.positional(); });
      if (next == entries.end()) {
        throw InputError(fmt::format("unexpected argument '{}'{}", text, see_help()));
      }
      texts[next->name].push_back({"", text, "", text});
      if (next->kind == Kind::kArgument) ++next;
    }
    return texts;
  }

  /// Keys outside any section, and those in the section named after the command.
  Texts read_config(const std::string& path) const {
    std::ifstream file(path);
    if (!file || std::filesystem::is_directory(path)) {
      throw InputError(fmt::format("--config: cannot read '{}'", path));
    }
    std::ostringstream content;
    content << file.rdbuf();
    Texts texts;
    for (const IniSection& section : parse_ini(content.str(), path)) {
      const bool is_own = section.title().empty() || section.title() == options_.command_;
      for (const IniValue& value : section.values()) {
        if (!is_own || std::ranges::count(options_.entries_, value.key, &Entry::name) == 0) {
          throw InputError(fmt::format("{}: unknown option '{}{}'{}", value.place,
                                       is_own ? "" : section.title() + ".", value.key, see_help()));
        }
        texts[value.key].push_back(value);
      }
    }
    return texts;
  }

  /// A ';' belongs to the value if the option can take it so, and otherwise starts a comment.
  static void set(Entry& entry, const IniValue& value) {
    try {
      entry.binding.set(value.free_text);
    } catch (const InputError&) {
      entry.binding.set(value.text);
    }
  }

  /// Sets the entries that nothing has set yet.
  void assign(const Texts& texts) {
    for (Entry& entry : options_.entries_) {
      const auto found = texts.find(entry.name);
      if (entry.given || found == texts.end()) continue;
      const std::string& place = found->second.back().place;
      const std::string source = place.empty() ? "" : place + ": ";
      if (found->second.size() > 1 && entry.kind != Kind::kArguments && entry.kind != Kind::kFlag) {
        throw InputError(fmt::format("{}{} is given more than once", source, entry.label()));
      }
      try {
        for (const IniValue& value : found->second) set(entry, value);
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}{}: {}", source, entry.label(), error.what()));
      }
      entry.given = true;
    }
  }

  Options& options_;
};

void Options::parse() {
  for (const std::string& word : words_) {
    if (word == "--") break;
    if (word == "--help" || word == "-h") throw HelpRequest{help_text()};
  }
  Parser(*this).run();
}

}  // namespace blockggm
