#include "bindings/common/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bindings/common/options.hpp"
#include "core/base/ini.hpp"

namespace blockggm::bindings {
namespace {

std::string literal(std::string_view value, bool is_r) {
  std::vector<std::string> parts;
  for (const std::string& part : split_list(value)) {
    const bool is_number = part.find_first_not_of("0123456789+-.e") == std::string::npos;
    parts.push_back(is_number ? part : '"' + part + '"');
  }
  if (parts.size() == 1) return parts.front();
  return fmt::format("{}{}{}", is_r ? "c(" : "[", fmt::join(parts, ", "), is_r ? ")" : "]");
}

template <Language kLanguage>
std::optional<std::string> as_argument(std::string_view name, std::string_view value) {
  constexpr bool kIsR = kLanguage == Language::kR;
  constexpr const char* kEquals = kIsR ? " = " : "=";
  if (name == "longer") return fmt::format("fit again with `iterations{}{}`", kEquals, value);
  if (name == "listing") {
    return kIsR ? fmt::format("`as.data.frame(x, what = \"{}\")`", value)
                : fmt::format("`{}()`", value);
  }
  const std::string argument = argument_name(name);
  const auto option = std::ranges::find_if(all_options(), [&](const Option& known) {
    return known.name == name && known.package_uses != 0;
  });
  if (option == all_options().end()) return std::nullopt;
  if (option->type == Option::Type::kSwitch)
    return fmt::format("`{}{}{}`", argument, kEquals, kIsR ? "TRUE" : "True");
  if (value.empty()) return fmt::format("`{}`", argument);
  if (const auto equals = value.find('='); equals != value.npos) {
    const std::string_view key = value.substr(0, equals);
    const std::string own = literal(value.substr(equals + 1), kIsR);
    return kIsR ? fmt::format("`{} = list({} = {})`", argument, key, own)
                : fmt::format("`{}={{\"{}\": {}}}`", argument, key, own);
  }
  return fmt::format("`{}{}{}`", argument, kEquals, literal(value, kIsR));
}

const char* level_name(Finding::Level level) {
  if (level == Finding::Level::kNote) return "note";
  if (level == Finding::Level::kDoubt) return "doubt";
  return level == Finding::Level::kError ? "error" : "warning";
}

}  // namespace

Wording wording_of(Language language) {
  return language == Language::kR ? as_argument<Language::kR> : as_argument<Language::kPython>;
}

Value finding_value(const Finding& finding, Language language) {
  const std::string message = worded(finding, wording_of(language));
  Value value = Value::list();
  value.set("level", Value::text(level_name(finding.level)))
      .set("code", Value::text(finding.code))
      .set("message", Value::text(message.empty() ? finding.remedy : message))
      .set("variables", Value::of(finding.variables));
  return value;
}

}  // namespace blockggm::bindings
