#include "io/export/summary.hpp"

#include <iostream>
#include <stdexcept>

#include "drivers/commands/commands.hpp"
#include "drivers/commands/view_options.hpp"
#include "drivers/saved/snapshot.hpp"
#include "io/export/answers.hpp"
#include "io/export/formats.hpp"
#include "io/export/tables.hpp"

namespace blockggm {
namespace {

struct SummaryExports {
  bool edges = false;
  bool blocks = false;
  bool nodes = false;
  bool effects = false;
  bool groups = false;
  bool graphml = false;
  bool scores = false;

  int chosen() const { return edges + blocks + nodes + effects + groups + graphml + scores; }

  void print(const ResultFile& file, const ResultView& view) const {
    if (!file.complete()) std::cerr << kUnfinishedNotice << '\n';
    if (is_answer(file) && (edges || blocks || scores || nodes)) {
      const char* what = edges ? "edges" : blocks ? "blocks" : scores ? "scores" : "nodes";
      return write_csv(std::cout, answer_listing(file, view, what));
    }
    if (edges) write_edges_csv(std::cout, file.fit(view));
    if (blocks) write_blocks_csv(std::cout, file.fit(view));
    if (nodes) write_nodes_csv(std::cout, file.fit_with_centralities(view));
    if (effects) write_effects_csv(std::cout, file.fit(view));
    if (groups) write_groups_csv(std::cout, file.fit(view));
    if (graphml) write_graphml(std::cout, file.fit(view));
    if (scores) write_scores_csv(std::cout, file.study(view.selection));
  }
};

}  // namespace

int summary_command(Options& options) {
  ViewOptions shown;
  SummaryExports exports;
  shown.add_to(options);
  options.section("Print for other programs instead")
      .flag("edges", exports.edges, "CSV with a row for each pair of variables")
      .flag("blocks", exports.blocks, "CSV with a row for each block")
      .flag("nodes", exports.nodes, "CSV with each variable's centralities")
      .flag("effects", exports.effects, "CSV with each covariate's effect on each variable")
      .flag("groups", exports.groups, "The groups, given or learnt, as a file for `fit --groups`")
      .flag("graphml", exports.graphml, "The selected graph as GraphML")
      .flag("scores", exports.scores,
            "CSV with a row for each fit of a study, or each assessed setting");
  options.epilogue("Example: blockggm summary fit.h5 --edges > edges.csv");
  options.parse();
  const ResultView view = shown.view();
  if (exports.chosen() > 1) {
    throw InputError(
        "give only one of --edges, --blocks, --nodes, --effects, --groups, --graphml and --scores");
  }
  if (exports.scores && !view.fit.empty()) throw InputError("--scores lists every fit: drop --fit");

  const ResultSnapshot snapshot(shown.result);
  if (exports.chosen() == 0) {
    std::cout << summary_text(snapshot.path(), view);
  } else {
    exports.print(ResultFile(snapshot.path()), view);
  }
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return kExitDone;
}

}  // namespace blockggm
