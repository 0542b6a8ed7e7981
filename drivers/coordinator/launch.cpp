#include "drivers/coordinator/launch.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstdlib>

#include "core/base/numbers.hpp"
#include "io/files/durable.hpp"

namespace blockggm {

Launch read_launch(const Environment& environment, bool has_terminal) {
  const auto number = [&](const char* name) {
    const char* text = environment(name);
    return text == nullptr ? std::nullopt : unsigned_number<int>(text);
  };
  using Kind = Launch::Kind;
  if (number("BLOCKGGM_ALONE") > 0) return {};
  if (const auto size = number("OMPI_COMM_WORLD_SIZE"))
    return {Kind::kRank, number("OMPI_COMM_WORLD_RANK").value_or(0), size};
  // A shell from `srun --pty` has the variables of a rank. So has all that is started from it, but
  // MPICH's ranks have one of their own, and those of a further srun have no terminal.
  const bool is_mpich = number("MPI_LOCALNRANKS").has_value();
  if (number("SLURM_PTY_PORT") && has_terminal && !is_mpich) return {};
  const auto step_tasks = number("SLURM_STEP_NUM_TASKS");
  if (const auto rank = number("PMI_RANK"))
    return {Kind::kRank, *rank, number("PMI_SIZE"), is_mpich};
  if (const auto rank = number("PMI_ID")) return {Kind::kRank, *rank};
  if (const auto rank = number("PMIX_RANK")) return {Kind::kRank, *rank, step_tasks};
  return step_tasks > 1 ? Launch{Kind::kLoneCopy, 0, step_tasks} : Launch{};
}

Launch read_launch() {
  const Descriptor terminal(open("/dev/tty", O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  return read_launch([](const char* name) { return std::getenv(name); },
                     static_cast<bool>(terminal));
}

std::string lone_copies_message(int copies) {
  return fmt::format(
      "this is one of {} copies that cannot reach each other, so each would do all the work. Start "
      "them with 'srun --mpi=pmix' ('--mpi=pmi2' for MPICH; 'srun --mpi=list' has the choices), or "
      "with the mpirun of the MPI that blockggm was built with. If separate runs are meant, set "
      "BLOCKGGM_ALONE=1",
      copies);
}

}  // namespace blockggm
