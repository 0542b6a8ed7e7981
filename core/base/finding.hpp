#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.hpp"

namespace blockggm {

/// Something that the user should know of their data or settings. docs/reference/findings.md lists
/// the codes.
struct Finding {
  /// A doubt is a warning that the answer may be wrong. It stands beside the verdict.
  enum class Level { kNote, kWarning, kDoubt, kError };

  Level level = Level::kNote;
  std::string code;
  std::string text;  ///< What was found. It names no setting.
  /// What to do. Settings stand in it as `name` or `name=value`, by the program's names, for each
  /// front end to put in its own terms. It holds nothing that came from the user's files.
  std::string remedy{};
  std::vector<std::string> variables{};  ///< Those that it concerns.
};
using Findings = std::vector<Finding>;

/// A front end's way to write a setting, whose value may be empty. Nothing if it has none such.
using Wording = std::optional<std::string> (*)(std::string_view name, std::string_view value);

/// The program's: "--name value". The setting `longer` is the advice to run that many iterations,
/// and `listing` is the way to list all edges or blocks.
std::optional<std::string> as_flag(std::string_view name, std::string_view value);

/// `remedy` with its settings put into words. Empty if the front end lacks one of them.
std::string worded(std::string_view remedy, Wording wording);
/// The text and the remedy as one sentence.
std::string worded(const Finding& finding, Wording wording);

Finding note(std::string code, std::string text, std::string remedy = {});
Finding warning(std::string code, std::string text, std::string remedy = {},
                std::vector<std::string> variables = {});
Finding doubt(std::string code, std::string text, std::string remedy = {},
              std::vector<std::string> variables = {});

/// Data, settings or files that the user must change. what() words it for the program.
class Refusal : public std::invalid_argument {
 public:
  Refusal(std::string code, std::string text, std::string remedy = {},
          std::vector<std::string> variables = {})
      : Refusal({Finding::Level::kError, std::move(code), std::move(text), std::move(remedy),
                 std::move(variables)}) {}
  explicit Refusal(Finding finding)
      : std::invalid_argument(worded(finding, as_flag)), finding_(std::move(finding)) {}

  const Finding& finding() const { return finding_; }

 private:
  Finding finding_;
};

/// Does `work`, and says of any refusal that it concerns `source`, such as a file.
template <class Work>
auto concerning(const std::string& source, Work work) {
  try {
    return work();
  } catch (const Refusal& refusal) {
    Finding finding = refusal.finding();
    finding.text = source + (finding.text.empty() ? "" : ": ") + finding.text;
    throw Refusal(std::move(finding));
  }
}

}  // namespace blockggm
