#include "tests/support/program.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace blockggm::test {

std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
  return stream << "status " << outcome.status << "\n" << outcome.out << outcome.err;
}

Process::Process(const Words& command, const std::filesystem::path& folder) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const auto out = streams_.write("out", "");
  const auto err = streams_.write("err", "");
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start " + command.front());
  if (id_ > 0) return;
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(out.c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(err.c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  if (chdir(folder.c_str()) == 0) execvp(arguments.front(), arguments.data());
  _exit(127);
}

Process::~Process() {
  if (id_ <= 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

bool Process::running() const {
  siginfo_t info{};
  return id_ > 0 && waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0;
}

std::string Process::err() const {
  return file_content(streams_.path() / "err");
}

Outcome Process::wait() {
  int status = 0;
  rusage usage{};
  if (id_ <= 0 || wait4(id_, &status, 0, &usage) != id_) throw std::runtime_error("no process");
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          file_content(streams_.path() / "out"), err(), usage.ru_maxrss};
}

Words words(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

Words program(const Words& arguments, int ranks) {
  Words command;
  if (ranks > 0) {
    // Open MPI's settings: stay on this machine, share its cores, and do not linger at the end.
    command = words(
        "env OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none "
        "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_odls_base_sigkill_timeout=0 "
        "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe "
        "PRTE_MCA_hwloc_default_binding_policy=none");
    if (geteuid() == 0) {
      command.emplace_back("OMPI_ALLOW_RUN_AS_ROOT=1");
      command.emplace_back("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1");
    }
    command.insert(command.end(), {BLOCKGGM_MPIEXEC, "-n", std::to_string(ranks)});
  }
  command.emplace_back(BLOCKGGM_PROGRAM);
  command.insert(command.end(), arguments.begin(), arguments.end());
  return command;
}

Outcome run_program(const ScratchFolder& folder, const std::string& arguments, int ranks) {
  return Process(program(words(arguments), ranks), folder.path()).wait();
}

std::string file_content(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

}  // namespace blockggm::test
