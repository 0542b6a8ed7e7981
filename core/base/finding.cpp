#include "core/base/finding.hpp"

#include <fmt/format.h>

namespace blockggm {

std::optional<std::string> as_flag(std::string_view name, std::string_view value) {
  if (name == "listing") return fmt::format("summary --{}", value);
  if (name != "longer") return fmt::format("--{}{}{}", name, value.empty() ? "" : " ", value);
  return fmt::format(
      "repeat the command with --resume --iterations {} (and no --max-iterations), which keeps the "
      "work done",
      value);
}

std::string worded(std::string_view remedy, Wording wording) {
  std::string text;
  for (auto start = remedy.find('`'); start != remedy.npos; start = remedy.find('`')) {
    const auto end = remedy.find('`', start + 1);
    if (end == remedy.npos) break;
    const std::string_view setting = remedy.substr(start + 1, end - start - 1);
    const auto equals = setting.find('=');
    const auto words = wording(setting.substr(0, equals),
                               equals == setting.npos ? "" : setting.substr(equals + 1));
    if (!words) return "";
    text.append(remedy.substr(0, start)).append(*words);
    remedy.remove_prefix(end + 1);
  }
  return text.append(remedy);
}

std::string worded(const Finding& finding, Wording wording) {
  const std::string remedy = worded(finding.remedy, wording);
  return finding.text + (finding.text.empty() || remedy.empty() ? "" : "; ") + remedy;
}

Finding note(std::string code, std::string text, std::string remedy) {
  return {Finding::Level::kNote, std::move(code), std::move(text), std::move(remedy)};
}

Finding warning(std::string code, std::string text, std::string remedy,
                std::vector<std::string> variables) {
  return {Finding::Level::kWarning, std::move(code), std::move(text), std::move(remedy),
          std::move(variables)};
}

Finding doubt(std::string code, std::string text, std::string remedy,
              std::vector<std::string> variables) {
  return {Finding::Level::kDoubt, std::move(code), std::move(text), std::move(remedy),
          std::move(variables)};
}

}  // namespace blockggm
