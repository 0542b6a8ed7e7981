#include "drivers/commands/view_options.hpp"

namespace blockggm {

void ViewOptions::add_to(Options& options) {
  options.argument("RESULT", result, "The output of a run, finished or not");
  options.section("What to show")
      .add("fit", fit, "METHOD/REPLICATE", "One fit of a study, such as collapsed/01")
      .add("network", network, "NAME", "One further network of a fit that has several")
      .add("bfdr", bfdr, "X", "Select the graph anew, at this Bayesian false discovery rate")
      .flag("median", median, "Select the blocks whose probability is above one half instead");
}

ResultView ViewOptions::view() const {
  return make_view(fit, network, bfdr, median, as_flag);
}

}  // namespace blockggm
