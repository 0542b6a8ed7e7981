#include "drivers/commands/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <new>

#include "core/base/version.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/coordinator/server.hpp"
#include "drivers/coordinator/signals.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace blockggm {
namespace {

std::string program_help() {
  std::string text =
      "Usage: [mpirun -np N] blockggm COMMAND [options]\n\n"
      "Bayesian learning of block structured Gaussian graphical models.\n\nCommands:\n";
  for (const Command& command : all_commands()) {
    text += fmt::format("  {:<12}{}\n", command.name, command.purpose);
  }
  return text +
         "\n'blockggm COMMAND --help' lists a command's options, and 'blockggm --version' prints "
         "the version.\nExit status: 0 done, 2 bad usage or input, 75 stopped early and resumable, "
         "1 anything else.\n";
}

int print_help(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return kExitDone;
}

bool asks_for_help(const std::vector<std::string>& words) {
  return std::any_of(words.begin(), std::ranges::find(words, "--"),
                     [](const std::string& word) { return word == "--help" || word == "-h"; });
}

int run_named_command(std::vector<std::string> words) {
  if (words.empty()) {
    std::fputs(program_help().c_str(), stderr);
    return kExitBadInput;
  }
  if (words.front() == "--version")
    return print_help(fmt::format("blockggm {}\n", program_version()));
  if (words.front() == "--help" || words.front() == "-h" || words.front() == "help") {
    if (words.size() == 1) return print_help(program_help());
    words = {words[1], "--help"};
  }
  for (const Command& command : all_commands()) {
    if (words.front() != command.name) continue;
    if (asks_for_help(words))
      return print_help(help_text(command.name, command.use, command.purpose) + command.epilogue);
    CommandLine line(command.name, command.use, {words.begin() + 1, words.end()});
    return command.run(line);
  }
  throw Refusal("bad-usage",
                fmt::format("unknown command '{}'; see 'blockggm --help'", words.front()));
}

int refuse(const Refusal& refusal) {
  std::fflush(stdout);
  tell(refusal.finding());
  return kExitBadInput;
}

int report_failure(const std::string& message) {
  std::fflush(stdout);
  tell("blockggm: error: " + message);
  return kExitFailure;
}

int dispatch(const std::vector<std::string>& words) {
  int status = kExitDone;
  try {
    status = run_named_command(words);
  } catch (const Refusal& refusal) {
    return refuse(refusal);
  } catch (const std::bad_alloc&) {
    return report_failure("out of memory");
  } catch (const std::exception& error) {
    return report_failure(error.what());
  }
  const bool is_written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
  return is_written ? status : report_failure("cannot write to standard output");
}

// Ranks other than 0 may be started with no arguments, since all that they need is sent to them.
bool will_sample(const std::vector<std::string>& words) {
  if (words.empty()) return true;
  return !asks_for_help(words) && std::ranges::any_of(all_commands(), [&](const Command& command) {
    return command.samples && words.front() == command.name;
  });
}

// A chain's rounds run on different threads, and glibc would keep the large arrays of the last in
// that thread's arena, where nothing else can use them.
void return_large_arrays_when_freed() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace

int run_program(const std::vector<std::string>& words) {
  return_large_arrays_when_freed();
  catch_warning_signals();
  const Launch launch = read_launch();
  if (!will_sample(words)) return launch.rank == 0 ? dispatch(words) : kExitDone;
  Network network(launch);
  if (network.rank() != 0) {
    serve(network);
    return kExitDone;  // The launcher passes on rank 0's status.
  }
  const auto is_shard = [](const std::string& word) { return word.starts_with("--shard"); };
  if (const int copies = launch.size.value_or(1);
      network.size() == 1 && copies > 1 && std::ranges::none_of(words, is_shard)) {
    return refuse(Refusal("lone-copies", lone_copies_message(copies)));
  }
  const int status = dispatch(words);
  dismiss_servers(network);
  if (launch.forgets_status && status != kExitDone && !stop_signal().empty()) network.abort(status);
  return status;
}

}  // namespace blockggm
