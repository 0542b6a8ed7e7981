#pragma once

#include <functional>
#include <optional>
#include <string>

namespace blockggm {

/// How this process was started, as its environment tells before MPI is.
struct Launch {
  enum class Kind {
    kAlone,    ///< With no launcher, or from a shell that one gave the user.
    kRank,     ///< By a launcher that MPI can talk to.
    kLoneCopy  ///< By srun, as one of several, with no way to reach the others.
  };
  Kind kind = Kind::kAlone;
  int rank = 0;
  std::optional<int> size{};  ///< Where the launcher tells it.
  /// MPICH's launcher may exit with 0 once it has passed on a signal, whatever its ranks do.
  bool forgets_status = false;

  /// One rank has nobody to talk to. It leaves MPI alone, which may be started only once.
  bool needs_mpi() const { return kind == Kind::kRank && size != 1; }
};

/// Gives a variable of the environment, or null.
using Environment = std::function<const char*(const char*)>;

Launch read_launch(const Environment& environment, bool has_terminal);
/// This process's.
Launch read_launch();

/// What to tell the user of processes that were meant to be ranks, and are not.
std::string lone_copies_message(int copies);

}  // namespace blockggm
