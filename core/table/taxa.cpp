#include "core/table/taxa.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "core/base/words.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kRankLetters = "dkpcofgst";
constexpr std::array kRankNames{"domain", "kingdom", "phylum",  "class", "order",
                                "family", "genus",   "species", "strain"};
/// R turns the others into dots.
constexpr const char* kLineageSigns = "|;. ";

/// The taxon of each rank that a name goes through, spelt as it would be by itself.
std::map<std::size_t, std::string_view> lineage_of(std::string_view name) {
  std::map<std::size_t, std::string_view> lineage;
  for (std::size_t mark = name.find("__", 1); mark != name.npos; mark = name.find("__", mark + 2)) {
    const std::size_t rank = kRankLetters.find(name[mark - 1]);
    const bool is_start = lineage.empty()
                              ? mark == 1
                              : std::string_view(kLineageSigns).find(name[mark - 2]) != name.npos;
    if (rank == name.npos || !is_start || (!lineage.empty() && rank <= lineage.rbegin()->first))
      continue;
    if (!lineage.empty())
      lineage.rbegin()->second = name.substr(0, name.find_last_not_of(kLineageSigns, mark - 2) + 1);
    lineage[rank] = name;
  }
  return lineage;
}

std::size_t number_of_rank(std::string_view rank) {
  return std::find(kRankNames.begin(), kRankNames.end(), rank) - kRankNames.begin();
}

}  // namespace

std::optional<std::string> spell_rank(const std::string& text) {
  const std::string lower = folded(text);
  const std::size_t rank = lower.size() == 1 ? kRankLetters.find(lower) : number_of_rank(lower);
  return rank < kRankNames.size() ? std::optional(kRankNames.at(rank)) : std::nullopt;
}

bool suits_rank(const std::string& name, const std::string& rank) {
  const auto lineage = lineage_of(name);
  return lineage.empty() || lineage.rbegin()->first == number_of_rank(rank);
}

void require_rank(const std::vector<std::string>& names, const std::string& rank,
                  const std::string& source) {
  const std::set<std::string_view> known(names.begin(), names.end());
  std::set<std::string> ranks;
  for (const std::string& name : names) {
    const auto lineage = lineage_of(name);
    if (!lineage.empty()) ranks.insert(kRankNames.at(lineage.rbegin()->first));
    const auto taxon = lineage.find(number_of_rank(rank));
    if (taxon == lineage.end() || known.contains(taxon->second)) continue;
    throw Refusal("no-rank",
                  fmt::format("{} has {}, but no total for its {}, {}", source, in_quotes(name),
                              rank, in_quotes(taxon->second)),
                  "`rank` chooses among totals and adds up none, so sum the taxa first");
  }
  if (ranks.contains(rank)) return;
  throw Refusal("no-rank",
                fmt::format("no variable of {} is a taxon of the rank {}; {}", source, rank,
                            ranks.empty() ? "none has a name such as g__Bacillus"
                                          : "it has " + listed({ranks.begin(), ranks.end()})),
                "correct `rank`");
}

void check_nested_taxa(const std::vector<std::string>& names, const std::string& source,
                       Findings& findings) {
  const std::set<std::string_view> known(names.begin(), names.end());
  std::set<std::string> parents;
  std::size_t lowest = 0;
  for (const std::string& name : names) {
    for (const auto& [rank, taxon] : lineage_of(name)) {
      if (rank < number_of_rank("strain")) lowest = std::max(lowest, rank);
      if (taxon != name && known.contains(taxon)) parents.emplace(taxon);
    }
  }
  if (parents.empty()) return;
  findings.push_back(
      doubt("nested-taxa",
            fmt::format("{} has taxa of several ranks. Those such as {} contain others, and so "
                        "depend on them whatever the biology",
                        source, in_quotes(*parents.begin())),
            fmt::format("keep one rank, as with `rank={}`, and take its log-ratios with `clr`",
                        kRankNames.at(lowest)),
            {parents.begin(), parents.end()}));
}

}  // namespace blockggm
