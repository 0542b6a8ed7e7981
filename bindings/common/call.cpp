#include "bindings/common/call.hpp"

#include <map>

#include "bindings/common/commands.hpp"
#include "bindings/common/wording.hpp"

namespace blockggm::bindings {

Value run(const Call& call) {
  static const std::map<std::string, Value (*)(const Call&)> kCommands{
      {"fit", fit},
      {"smooth", fit},
      {"assess", assess},
      {"compare", compare},
      {"simulate", simulate},
      {"gwishart", gwishart},
      {"log_constant", log_constant},
      {"describe", describe},
      {"array", array},
      {"listing", listing},
      {"summary", summary},
      {"report", report},
      {"save", save},
      {"covariance", covariance},
      {"pointwise", pointwise},
      {"density", density},
      {"columns", columns},
      {"options", options}};
  Value outcome = Value::list();
  try {
    outcome.set("answer", kCommands.at(call.command)(call));
  } catch (const Refusal& refusal) {
    outcome.set("error", finding_value(refusal.finding(), call.language));
  }
  return outcome;
}

}  // namespace blockggm::bindings
