#include <fmt/format.h>

#include "core/base/words.hpp"
#include "core/posterior/verdict.hpp"

namespace blockggm {

Verdict judge_study(const Matrix& converged, bool is_finished,
                    const std::function<std::string(int, int)>& name) {
  constexpr const char* kAdviceToFinish = "Let the run go on, or resume it.";
  const auto fits = converged.size() - converged.array().isNaN().count();
  const auto failed = (converged.array() == 0).count();
  const auto missing = converged.size() - fits;
  if (fits == 0) return {false, {"No fit has left burn-in."}, kAdviceToFinish};
  if (!is_finished) {
    return {false,
            {fmt::format("The run is unfinished. So far {} of {} pass the diagnostics.",
                         fits - failed, counted(converged.size(), "fit"))},
            kAdviceToFinish};
  }
  if (failed == 0 && missing > 0) {
    return {true,
            {"Every fit that this result holds passed its diagnostics."},
            fmt::format("The scores leave out {}, so compare the methods with care.",
                        counted(missing, "missing fit"))};
  }
  if (failed == 0)
    return {true, {"Every fit passed its diagnostics."}, "The scores are ready to use."};
  int first = 0;
  while (converged(first) != 0) ++first;
  const auto methods = static_cast<int>(converged.rows());
  return {false,
          {fmt::format("The diagnostics flag {} of {}, whose scores reflect the length of the run "
                       "as well as the method.",
                       failed, counted(fits, "fit"))},
          fmt::format("See why, and what to do, with summary `fit={}`.",
                      name(first % methods, first / methods))};
}

}  // namespace blockggm
