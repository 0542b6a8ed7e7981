// Prints docs/reference/options.md from the table of options. Given that file, it checks it
// instead.

#include <fmt/ranges.h>

#include <fstream>
#include <sstream>

#include "core/request/option.hpp"

namespace blockggm {
namespace {

constexpr const char* kIntroduction = R"(# Options

This page is made from the table of options in `core/request/options.cpp`, which every front end reads.

- On [the command line](command-line.md) an option is `--burn-in 500`. In a config file or a
  [study file](studies.md) it is `burn-in = 500`.
- In [R and Python](packages.md) it has underscores, as in `burn_in = 500`. They take groups, matrices and
  covariates as objects where the program takes a file. `center = FALSE` stands for `no_center = TRUE`,
  and likewise for the other switches that start with `no`.
- In [the C++ library](library.md) it is a member of `FitOptions`, or an entry of its `named`.

An option marked † is part of the posterior, so `compare` tells you if two fits differ in it. One marked
‡ belongs to the program alone. `[study]` stands for `[prior]` too.
)";

std::string uses_of(const Option& option) {
  const std::vector<std::pair<Uses, const char*>> names{
      {use::kFit, "fit"},           {use::kSmooth, "smooth"},         {use::kAssess, "assess"},
      {use::kCompare, "compare"},   {use::kExperiment, "experiment"}, {use::kSimulate, "simulate"},
      {use::kGwishart, "gwishart"}, {use::kSummary, "summary"},       {use::kReport, "report"},
      {use::kStatus, "status"},     {use::kMerge, "merge"},           {use::kStudy, "`[study]`"},
      {use::kMethod, "`[method]`"}, {use::kScenario, "`[data]`"}};
  std::vector<const char*> own;
  for (const auto& [use, name] : names) {
    if (((option.uses != 0 ? option.uses : option.package_uses) & use) != 0) own.push_back(name);
  }
  return fmt::format("{}{}", fmt::join(own, ", "), option.uses == 0 ? " in R and Python" : "");
}

std::string row_of(const Option& option) {
  const Wording as_code = [](std::string_view name, std::string_view value) {
    return std::optional(fmt::format("`{}{}{}`", name, value.empty() ? "" : " ", value));
  };
  const bool is_posterior =
      option.role == Option::Role::kPosterior || option.role == Option::Role::kMeaning;
  const std::string values = option.type == Option::Type::kSwitch ? "a switch"
                             : option.domain().empty()            ? "`" + option.placeholder + "`"
                                                                  : option.domain();
  std::string row = "|";
  for (const std::string& cell :
       {fmt::format("`{}`{}{}", option.name, is_posterior ? " †" : "",
                    option.package_uses == 0 ? " ‡" : ""),
        values, option.default_text, worded(option.help, as_code), uses_of(option)}) {
    row += " ";
    for (const char letter : cell) row += letter == '|' ? "\\|" : std::string(1, letter);
    row += " |";
  }
  return row + "\n";
}

std::string options_page() {
  std::vector<std::string> titles;
  for (const Option& option : all_options()) {
    if (std::ranges::count(titles, option.section) == 0) titles.push_back(option.section);
  }
  std::string page = kIntroduction;
  for (const std::string& title : titles) {
    if (title == "Arguments") continue;
    page += "\n## " + title +
            "\n\n| option | values | default | meaning | taken by |\n|---|---|---|---|---|\n";
    for (const Option& option : all_options())
      page += option.section == title ? row_of(option) : "";
  }
  return page;
}

}  // namespace
}  // namespace blockggm

int main(int count, char** words) try {
  const std::string page = blockggm::options_page();
  if (count < 2) return std::fputs(page.c_str(), stdout) < 0 ? 1 : 0;
  std::ostringstream stored;
  stored << std::ifstream(words[1]).rdbuf();
  if (stored.str() == page) return 0;
  fmt::print("This page is out of date. To write it again:\n  {} > {}\n", words[0], words[1]);
  return 1;
} catch (...) {
  return 2;
}
