#pragma once

#include "core/request/request.hpp"

namespace blockggm {

/// The request of one command, from its words and any `--config FILE`. The words win.
class CommandLine : public Request {
 public:
  /// `words` follow the command's name. Throws Refusal, naming the option.
  CommandLine(std::string command, Uses use, std::vector<std::string> words);

  const std::string& command() const { return command_; }
  /// All of it, quoted for a shell, less the flags in `omitted` ("--force").
  std::string text(const std::vector<std::string>& omitted = {}) const;

 private:
  std::string command_;
  std::vector<std::string> words_;
};

/// A command with these words, quoted for a shell.
std::string shell_command(const std::string& command, const std::vector<std::string>& words);

/// The usage of a command, and all its options.
std::string help_text(const std::string& command, Uses use, const std::string& purpose);

}  // namespace blockggm
