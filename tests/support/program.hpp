#pragma once

#include <sys/types.h>

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace blockggm::test {

using Words = std::vector<std::string>;

/// What a process left behind. `status` is 128 + the signal's number if one killed it.
struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
  long peak_kilobytes = 0;  ///< The largest resident size of the process or one of its children.
};
std::ostream& operator<<(std::ostream& stream, const Outcome& outcome);

/// A child process with no input. It is killed on destruction unless it was waited for.
class Process {
 public:
  /// Starts `command`, found on PATH, in `folder`.
  Process(const Words& command, const std::filesystem::path& folder);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void signal(int number) const;
  bool running() const;
  /// Its standard error so far.
  std::string err() const;
  Outcome wait();

 private:
  ScratchFolder streams_;
  pid_t id_;
};

/// The words of `line`, which are separated by spaces.
Words words(const std::string& line);

/// The command that runs the built program with `arguments`: alone, or with `ranks` under mpirun.
Words program(const Words& arguments, int ranks = 0);

/// Runs the program to its end in `folder`: run_program(folder, "fit data.csv -o out.h5", 2).
Outcome run_program(const ScratchFolder& folder, const std::string& arguments, int ranks = 0);

/// The bytes of a file; none if it is absent.
std::string file_content(const std::filesystem::path& path);

}  // namespace blockggm::test
