#include "io/report/report.hpp"

#include <iostream>

#include "drivers/commands/commands.hpp"
#include "drivers/saved/snapshot.hpp"

namespace blockggm {

int report_command(CommandLine& line) {
  const std::filesystem::path result = line.get<std::string>("result");
  const auto output = line.get<std::string>("output");
  check_report_path(output);
  if (!line.has("force") && std::filesystem::exists(output))
    throw Refusal("output-exists", output + " exists", "`force` replaces it");
  const ResultSnapshot snapshot(result);
  write_report(output, ResultFile(snapshot.path()), make_view(line), result.filename());
  std::cerr << "Wrote " << output << '\n';
  return kExitDone;
}

}  // namespace blockggm
