#include "core/table/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <set>

#include "core/base/words.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

using Vocabulary = std::set<std::string_view>;

template <class Predicate>
bool are_most(const std::vector<std::string>& names, Predicate holds) {
  return names.size() > 2 && 5 * std::ranges::count_if(names, holds) >= 4 * std::ssize(names);
}

bool is_numbered_word(const std::string& name, const Vocabulary& words) {
  return words.contains(first_word_of(name)) && name.find_first_of("0123456789") != name.npos;
}

}  // namespace

std::string first_word_of(std::string_view name) {
  constexpr const char* kLetters = "abcdefghijklmnopqrstuvwxyz";
  const std::string lower = folded(name);
  const std::size_t start = std::min(lower.find_first_of(kLetters), lower.size());
  return lower.substr(start, lower.find_first_not_of(kLetters, start) - start);
}

bool is_identifier_name(std::string_view name) {
  const std::string lower = folded(name);
  const std::size_t size = name.size();
  const bool is_camel = size > 2 && (name.ends_with("ID") || name.ends_with("Id")) &&
                        std::islower(static_cast<unsigned char>(name[size - 3])) != 0;
  const bool is_suffixed = lower.size() > 2 && lower.ends_with("id") &&
                           std::string_view("_. -").find(lower[lower.size() - 3]) != lower.npos;
  return lower == "id" || is_camel || is_suffixed || lower.starts_with("id_") ||
         lower.starts_with("unnamed: 0") || lower == "...1" || lower == "#" ||
         loose_name(name) == "rownames";
}

bool is_label_name(std::string_view name) {
  static const Vocabulary kNames{
      "case", "date",        "idx",     "index", "label",      "name",  "obs",    "observation",
      "row",  "participant", "patient", "curve", "respondent", "rowid", "sample", "subject"};
  return is_identifier_name(name) || kNames.contains(loose_name(name));
}

SummaryName summary_name(std::string_view name) {
  static const Vocabulary kSure{
      "total",        "totals",   "grandtotal", "subtotal", "sum",
      "mean",         "means",    "average",    "avg",      "median",
      "stdev",        "stddev",   "stdevs",     "stdevp",   "standarddeviation",
      "stddeviation", "variance", "stderr",     "stderror", "standarderror",
      "minimum",      "maximum",  "skewness",   "kurtosis", "validn"};
  static const Vocabulary kPossible{"sd",  "std",   "se",  "sem", "n",   "count", "min",
                                    "max", "m",     "cv",  "cv%", "%cv", "rsd",   "var",
                                    "iqr", "range", "25%", "50%", "75%"};
  const bool is_number = name.find_first_not_of("0123456789+-.,eE") == name.npos;
  if (is_number || name.size() > 24) return SummaryName::kNo;
  std::string key = loose_name(name);
  if (key.ends_with(':') || key.ends_with('=')) key.pop_back();
  if (kSure.contains(key)) return SummaryName::kSurely;
  return kPossible.contains(key) ? SummaryName::kPerhaps : SummaryName::kNo;
}

bool is_feature_heading(std::string_view name) {
  static const Vocabulary kWords{"gene",   "genes",    "geneid",     "genename",  "genesymbol",
                                 "symbol", "probe",    "probeid",    "probeset",  "otu",
                                 "otuid",  "asv",      "feature",    "featureid", "transcript",
                                 "entrez", "entrezid", "entrezgene", "ensembl",   "hugo",
                                 "hgnc",   "taxon",    "metabolite", "variable"};
  const std::string key = loose_name(name);
  if (key == "idref" || key == "proteinid" || key == "proteinids") return true;
  return kWords.contains(first_word_of(name)) && name.find_first_of("0123456789") == name.npos;
}

bool is_annotation_heading(std::string_view name) {
  static const Vocabulary kNames{"chr",        "chrom",    "chromosome", "start",   "end",
                                 "stop",       "position", "strand",     "length",  "genelength",
                                 "identifier", "taxonomy", "taxid",      "gweight", "confidence"};
  return kNames.contains(loose_name(name));
}

bool is_spectral_heading(std::string_view name) {
  static const Vocabulary kWords{"wavelength", "wavelengths", "wavenumber", "wavenumbers", "wave",
                                 "wl",         "lambda",      "nm",         "ppm",         "ev",
                                 "hz",         "mz",          "raman",      "frequency",   "freq"};
  const std::string key = loose_name(name);
  return kWords.contains(first_word_of(name)) || key == "m/z" || key.ends_with("cm-1") ||
         key.ends_with("1/cm") || key.ends_with("(nm)");
}

bool is_grid_heading(std::string_view name) {
  static const Vocabulary kWords{"time",  "t",    "x",   "grid",  "day",    "hour",    "week",
                                 "month", "year", "age", "depth", "energy", "channel", "pixel"};
  return is_spectral_heading(name) || kWords.contains(first_word_of(name));
}

bool means_no_answer(std::string_view label) {
  static const Vocabulary kWhole{"dk",           "na",          "nap",     "iap",    "dkna",
                                 "dkrefused",    "ka",          "nsp",     "nsnc",   "missing",
                                 "missingvalue", "missingdata", "unknown", "skip",   "skipped",
                                 "unsure",       "notsure",     "refuse",  "invalid"};
  constexpr std::array kStarts{
      "dontknow",   "donotknow",      "doesntknow",    "doesnotknow",  "idontknow",
      "idonotknow", "notknown",       "refused",       "refusal",      "declined",
      "prefernot",  "iprefernot",     "rathernot",     "noanswer",     "noresponse",
      "noopinion",  "notanswered",    "notapplicable", "inapplicable", "doesnotapply",
      "notasked",   "notascertained", "notavailable",  "notstated",    "cantchoose",
      "cantsay",    "cannotsay",      "weissnicht",    "keineangabe",  "nesaitpas",
      "nosabe",     "nocontesta",     "weetniet"};
  std::string key = folded(label);
  std::erase_if(key, [](char letter) { return letter < 'a' || letter > 'z'; });
  return kWhole.contains(key) ||
         std::ranges::any_of(kStarts, [&](const char* start) { return key.starts_with(start); });
}

std::vector<std::string> measures_among(const std::vector<std::string>& columns) {
  static const Vocabulary kMeasures{"intensity", "lfq",       "ibaq",      "peptides", "coverage",
                                    "count",     "counts",    "abundance", "ratio",    "tpm",
                                    "fpkm",      "rpkm",      "cpm",       "signal",   "pval",
                                    "pvalue",    "detection", "beta",      "stderr",   "nbeads"};
  // Columns of one measure are alike but for the sample's name, which comes first or last.
  std::map<std::string, std::set<std::string>> samples;
  for (const std::string& name : columns) {
    for (std::size_t gap = name.find_first_of(" _.:"); gap != name.npos;
         gap = name.find_first_of(" _.:", gap + 1)) {
      samples[name.substr(0, gap + 1) + "*"].insert(name.substr(gap + 1));
      samples["*" + name.substr(gap)].insert(name.substr(0, gap));
    }
  }
  // Patterns with the same words for their measure are only conditions, such as counts_treated_*.
  std::map<std::set<std::string>, std::map<std::string, std::string>> by_samples;
  for (const auto& [pattern, names] : samples) {
    if (names.size() < 3) continue;
    std::string measure;
    std::string rest = folded(pattern);
    for (std::string word; !(word = first_word_of(rest)).empty();
         rest.erase(0, rest.find(word) + word.size())) {
      if (kMeasures.contains(word)) measure += word;
    }
    if (!measure.empty()) by_samples[names].emplace(measure, pattern);
  }
  std::vector<std::string> patterns;
  for (const auto& entry : by_samples) {
    if (entry.second.size() <= std::max<std::size_t>(patterns.size(), 1)) continue;
    patterns.clear();
    for (const auto& measure : entry.second) patterns.push_back(measure.second);
  }
  return patterns;
}

std::string sign_of_variables_in_rows(std::string_view heading,
                                      const std::vector<std::string>& columns,
                                      const std::vector<std::string>& rows) {
  static const Vocabulary kSamples{"sample", "gsm",     "srr",     "err",         "tcga",
                                   "gtex",   "patient", "subject", "participant", "donor"};
  static const Vocabulary kFeatures{"ensg", "enst", "ensmusg", "ilmn",
                                    "otu",  "asv",  "gene",    "probe"};
  if (are_most(columns, [](const std::string& name) { return is_numbered_word(name, kSamples); }))
    return "its columns are named like samples, such as " + in_quotes(columns.back());
  if (is_feature_heading(heading)) return "its rows are labelled by " + in_quotes(heading);
  const bool are_features = are_most(rows, [](const std::string& name) {
    return name.ends_with("_at") || is_numbered_word(name, kFeatures);
  });
  return are_features ? "its rows are named like genes or taxa, such as " + in_quotes(rows.front())
                      : "";
}

}  // namespace blockggm
