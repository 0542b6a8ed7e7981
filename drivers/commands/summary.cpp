#include "io/export/summary.hpp"

#include <iostream>
#include <stdexcept>

#include "drivers/commands/commands.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/export/formats.hpp"
#include "io/export/tables.hpp"

namespace blockggm {

int summary_command(CommandLine& line) {
  const ResultView view = make_view(line);
  std::string what;
  for (const Option* option : line.options()) {
    if (option->settles == std::vector<std::string>{"listing"} && line.has(option->name))
      what = option->name;
  }
  if (what == "scores" && !view.fit.empty())
    throw Refusal("bad-setting", "", "`scores` lists every fit: drop `fit`");

  const ResultSnapshot snapshot(line.get<std::string>("result"));
  const ResultFile file(snapshot.path());
  if (!what.empty() && !file.complete()) std::cerr << kUnfinishedNotice << '\n';
  if (what.empty()) {
    std::cout << summary_text(file, view);
  } else if (what == "groups" || what == "graphml") {
    (what == "groups" ? write_groups_csv : write_graphml)(std::cout, file.fit(view));
  } else {
    write_csv(std::cout, make_listing(file, view, what));
  }
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return kExitDone;
}

}  // namespace blockggm
