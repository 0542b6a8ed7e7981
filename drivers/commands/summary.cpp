#include "io/export/summary.hpp"

#include <iostream>
#include <map>
#include <stdexcept>

#include "drivers/commands/commands.hpp"
#include "drivers/commands/view_options.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/export/formats.hpp"
#include "io/export/tables.hpp"

namespace blockggm {

int summary_command(Options& options) {
  ViewOptions shown;
  std::map<std::string, bool> exports;
  shown.add_to(options);
  options.section("Print for other programs instead");
  for (const auto& [name, help] : fit_listings())
    options.flag(name, exports[name], "CSV with " + help);
  options
      .flag("groups", exports["groups"],
            "The groups, given or learnt, as a file for `fit --groups`")
      .flag("graphml", exports["graphml"], "The selected graph as GraphML")
      .flag("scores", exports["scores"],
            "CSV with a row for each fit of a study, or each assessed setting");
  options.epilogue("Example: blockggm summary fit.h5 --edges > edges.csv");
  options.parse();
  const ResultView view = shown.view();
  std::string what;
  for (const auto& [name, is_chosen] : exports) {
    if (is_chosen && !what.empty())
      throw Refusal("bad-setting", "", "give only one of `" + what + "` and `" + name + "`");
    if (is_chosen) what = name;
  }
  if (what == "scores" && !view.fit.empty())
    throw Refusal("bad-setting", "", "`scores` lists every fit: drop `fit`");

  const ResultSnapshot snapshot(shown.result);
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
