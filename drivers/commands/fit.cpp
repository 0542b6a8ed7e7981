#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/options.hpp"
#include "drivers/run/fit_job.hpp"

namespace blockggm {

int fit_command(Options& options) {
  std::string data;
  InputOptions input;
  FitJobOptions job;
  options.argument(
      "DATA", data,
      "A table whose rows are observations: a text file, which may be gzipped, - for "
      "standard input, FILE.h5:/path, an .xlsx workbook, or a file of SPSS, Stata or SAS");
  add_input_options(options, input);
  add_fit_options(options, job);
  options.epilogue("Example:\n  blockggm fit data.csv --groups groups.csv -o fit.h5");
  options.parse();
  check_output(job.run);
  const Problem problem = [&] {
    PrintedRemarks remarks;
    return read_problem(data, input, remarks);
  }();
  return run_fit(problem, job, options);
}

}  // namespace blockggm
