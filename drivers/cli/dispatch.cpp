#include "drivers/cli/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <new>

#include "core/base/error.hpp"
#include "drivers/cli/version.hpp"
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

int run_named_command(std::vector<std::string> words) {
  if (words.empty()) {
    std::fputs(program_help().c_str(), stderr);
    return kExitBadInput;
  }
  if (words.front() == "--version")
    throw HelpRequest{fmt::format("blockggm {}\n", program_version())};
  if (words.front() == "--help" || words.front() == "-h" || words.front() == "help") {
    if (words.size() == 1) throw HelpRequest{program_help()};
    words = {words[1], "--help"};
  }
  for (const Command& command : all_commands()) {
    if (words.front() != command.name) continue;
    Options options(command.name, command.purpose, {words.begin() + 1, words.end()});
    return command.run(options);
  }
  throw InputError(fmt::format("unknown command '{}'; see 'blockggm --help'", words.front()));
}

int report_error(const char* message, int status) {
  std::fflush(stdout);
  std::fprintf(stderr, "blockggm: error: %s\n", message);
  return status;
}

int dispatch(const std::vector<std::string>& words) {
  int status = kExitDone;
  try {
    status = run_named_command(words);
  } catch (const HelpRequest& help) {
    std::fputs(help.text.c_str(), stdout);
  } catch (const InputError& error) {
    return report_error(error.what(), kExitBadInput);
  } catch (const std::bad_alloc&) {
    return report_error("out of memory", kExitFailure);
  } catch (const std::exception& error) {
    return report_error(error.what(), kExitFailure);
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    return report_error("cannot write to standard output", kExitFailure);
  }
  return status;
}

// Ranks other than 0 may be started with no arguments, since all that they need is sent to them.
bool will_sample(const std::vector<std::string>& words) {
  if (words.empty()) return true;
  const auto asks_for_help = [](const std::string& word) {
    return word == "--help" || word == "-h";
  };
  return std::ranges::none_of(words, asks_for_help) &&
         std::ranges::any_of(all_commands(), [&](const Command& command) {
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
    return report_error(lone_copies_message(copies).c_str(), kExitBadInput);
  }
  const int status = dispatch(words);
  dismiss_servers(network);
  if (launch.forgets_status && status != kExitDone && !stop_signal().empty()) network.abort(status);
  return status;
}

}  // namespace blockggm
