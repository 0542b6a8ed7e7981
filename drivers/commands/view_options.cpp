#include "drivers/commands/view_options.hpp"

namespace blockggm {

void ViewOptions::add_to(Options& options) {
  options.argument("RESULT", result, "The output of a run, finished or not");
  options.section("What to show")
      .add("fit", fit, "METHOD/REPLICATE", "One fit of a study, such as collapsed/01")
      .add("bfdr", bfdr, "X", "Select the graph anew, at this Bayesian false discovery rate")
      .flag("median", median, "Select the blocks whose probability is above one half instead");
}

ResultView ViewOptions::view() const {
  if (median && bfdr) throw InputError("--bfdr and --median each select the graph: give one");
  if (median) return {fit, Selection{Selection::Rule::kMedian}};
  if (!bfdr) return {fit, std::nullopt};
  const Selection selection{Selection::Rule::kBfdr, *bfdr};
  validate(selection);
  return {fit, selection};
}

}  // namespace blockggm
