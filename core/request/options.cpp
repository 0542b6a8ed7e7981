// The table of options. The command line, config files, study files, the library, R, Python and the
// manual's reference all follow from it.

#include <fmt/ranges.h>

#include <cctype>
#include <deque>

#include "core/analysis/prepare.hpp"
#include "core/analysis/sampling.hpp"
#include "core/assess/plan.hpp"
#include "core/base/duration.hpp"
#include "core/base/numbers.hpp"
#include "core/request/group_rules.hpp"
#include "core/request/option.hpp"
#include "core/simulation/scenario.hpp"
#include "core/table/limits.hpp"
#include "core/table/taxa.hpp"
#include "core/tally/tally.hpp"

namespace blockggm {
namespace {

using Role = Option::Role;

constexpr Uses kPosteriors = use::kFit | use::kSmooth;
constexpr Uses kOfRows = use::kFit | use::kAssess;
constexpr Uses kOfTables = kPosteriors | use::kAssess;
constexpr Uses kStudyFile = use::kStudy | use::kMethod;
constexpr Uses kStudies = use::kExperiment | kStudyFile;
constexpr Uses kJobs = kOfTables | use::kExperiment | use::kGwishart;
constexpr Uses kViews = use::kSummary | use::kReport;

class OptionTable {
 public:
  using Type = Option::Type;

  /// The options that follow stand under this heading, and have these uses and this role.
  void section(std::string title, Uses uses, Role role = Role::kOther) {
    next_ = {.name{}, .placeholder{}, .help{}, .section = std::move(title), .role = role};
    next_.in(uses);
  }
  /// The same for options that only the program has.
  void program_section(std::string title, Uses uses, Role role = Role::kOther) {
    section(std::move(title), uses, role);
    next_.in_packages(0);
  }

  Option& flag(const char* name, std::string help) { return add(name, Type::kSwitch, "", help); }
  Option& real(const char* name, std::string help) { return add(name, Type::kReal, "X", help); }
  Option& word(const char* name, std::string help) { return add(name, Type::kWord, "WORD", help); }
  Option& seed(std::string help) { return add("seed", Type::kSeed, "N", help); }
  Option& whole(const char* name, std::string help) {
    return add(name, Type::kWhole, "N", help).from(0, std::numeric_limits<int>::max());
  }
  Option& text(const char* name, const char* placeholder, std::string help) {
    return add(name, Type::kText, placeholder, help);
  }
  Option& input(const char* name, const char* placeholder, std::string help) {
    return add(name, Type::kInput, placeholder, help);
  }
  Option& duration(const char* name, std::string help) {
    const auto spelling = [](const std::string& given) {
      return duration_in(given) ? std::optional(given) : std::nullopt;
    };
    return text(name, "TIME", std::move(help))
        .spelt(spelling, "a positive duration such as 90s, 10m, 2h or 01:30:00");
  }

  std::vector<Option> options() const { return {options_.begin(), options_.end()}; }

 private:
  Option& add(const char* name, Type type, const char* placeholder, std::string& help) {
    Option& option = options_.emplace_back(next_);
    option.name = name;
    option.type = type;
    option.placeholder = placeholder;
    option.help = std::move(help);
    return option;
  }

  Option next_;
  std::deque<Option> options_;
};

void declare_arguments(OptionTable& t) {
  t.program_section("Arguments", 0, Role::kRunning);
  const auto argument = [&t](const char* name, const char* shown, Uses uses,
                             const char* help) -> Option& {
    return t.text(name, shown, help).in(uses).positional().file();
  };
  argument("data", "DATA", kOfRows,
           "A table whose rows are observations: a text file, which may be gzipped, - for standard "
           "input, FILE.h5:/path, an .xlsx workbook, or a file of SPSS, Stata or SAS");
  argument("curves", "CURVES", use::kSmooth,
           "A table with a row for each curve and a column for each grid point");
  argument("study", "STUDY", use::kExperiment, "A study file, such as complete-blocks.ini");
  argument("a", "A", use::kCompare, "The fit of one population");
  argument("b", "B", use::kCompare, "That of another, with the same variables in any order");
  argument("result", "RESULT", kViews, "The output of a run, finished or not");
  argument("output", "OUTPUT", use::kStatus, "That of a run that is going on, stopped or finished");
  argument("results", "RESULTS...", use::kMerge,
           "Finished results: all shards of a run, or runs with other seeds or methods")
      .is_list = true;
}

void declare_groups(OptionTable& t) {
  t.section("Groups (without any, each variable is its own)", kOfTables);
  t.input("groups", "FILE",
          "Each variable's group, or each group's variables. A file has the columns variable and "
          "group, or gene sets in GMT")
      .file()
      .one_way_to({"groups"});
  t.whole("group-sizes", "Consecutive groups of these sizes").from(1).list().one_way_to({"groups"});
  t.whole("group-size", "Consecutive groups of this size").from(1).one_way_to({"groups"});
  t.input("group-intervals", "A-B", "Groups as intervals of the domain, such as sugars=970-1160")
      .list()
      .in(use::kSmooth)
      .one_way_to({"groups"});
  t.input("sets", "NAME", "Use only these of the groups").list().needs({"groups"});
  t.word("unlisted", "Leave out a variable that is in no group, or make it a group of its own")
      .into(&GroupRules::unlisted, unlisted_choices())
      .needs({"groups"});
  t.word("overlap",
         "Put a variable that is in several groups in the first listed, in the smallest, or in a "
         "new group of those shared; or leave it out")
      .into(&GroupRules::overlap, overlap_choices())
      .needs({"groups"});
  t.flag("groups", "Whether the method knows the groups").in(use::kMethod);
}

void declare_data(OptionTable& t) {
  t.section("Data", use::kFit);
  std::vector<std::string> models;
  for (const RowModel& model : row_models())
    models.push_back(fmt::format("{} suits {}", model.name, model.suits));
  t.word("model", fmt::format("{}", fmt::join(models, "; ")))
      .into(&ProblemSpec::model, names_of(row_models()))
      .in(kOfRows | kStudyFile)
      .has_role(Role::kMeaning);
  for (const auto& [name, what] : {std::pair("scatter", "the scatter matrix U = Y'Y"),
                                   std::pair("covariance", "a covariance matrix"),
                                   std::pair("correlation", "a correlation matrix")}) {
    t.flag(name, fmt::format("The data are {}", what)).needs({"n"}).one_way_to({"form"});
  }
  t.real("n", "The number of observations behind that matrix; 0 with zero sums samples the prior")
      .needs({"scatter", "covariance", "correlation"});
  t.flag("nearest-correlation", "Move a matrix that is indefinite to the nearest that is not")
      .into(&ProblemSpec::nearest_correlation);
  t.flag("clr",
         "The rows are counts or proportions: fit their centred log-ratios, with a zero taken as "
         "half of the least positive value of its row")
      .into(&ProblemSpec::log_ratios)
      .has_role(Role::kMeaning);
  t.input("composition", "PATTERN",
          "The variables that make one composition, such as 'otu*' or a,b,c. Each is taken as by "
          "`clr`, and other variables stand beside them. It may be repeated")
      .repeatable()
      .has_role(Role::kMeaning);
  t.flag("log", "Fit the logs of the values, apart from those of compositions")
      .into(&ProblemSpec::logs)
      .in(kOfRows)
      .has_role(Role::kMeaning);
  t.flag("difference", "Fit the change from each row to the next, after any logs or log-ratios")
      .into(&ProblemSpec::differences)
      .in(kOfRows)
      .has_role(Role::kMeaning);
  t.flag("drop-repeated", "Leave out rows that match an earlier one in every variable")
      .into(&ProblemSpec::drops_repeated_rows)
      .in(kOfRows);
  t.text("rank", "NAME",
         "Of taxa that are named like p__Firmicutes|g__Bacillus, keep only those of this rank")
      .spelt(spell_rank, "a rank such as phylum, genus or species")
      .in(kOfRows);
  t.real("min-prevalence",
         "Keep only the variables that are neither zero nor missing in at least this share of the "
         "rows; with `composition`, it concerns only the parts")
      .from(0, 1)
      .in(kOfRows);
  t.input("levels", "WORD",
          "Ordered answers in words, from the lowest up, which then count as 1, 2, 3, ...")
      .list()
      .in(kOfRows);
  t.input("long", "NAME",
          "The table has a row for each value. These columns hold its observation, its variable "
          "and the value")
      .list(3)
      .in(kOfRows)
      .placeholder = "ROW,VARIABLE,VALUE";
  t.whole("most-variable",
          "Keep only so many variables, those of the largest variance after any `log` and "
          "`difference`")
      .from(2, kMaxVariables)
      .in(kOfRows)
      .one_way_to({"form"});

  t.section("Data", kOfRows, Role::kPosterior);
  t.flag("no-center", "The mean is known to be zero: do not centre the columns")
      .into(&Preparation::center);
  t.flag("no-scale", "Do not scale the columns to unit variance, so that their units matter")
      .into(&Preparation::scale);
  t.flag("drop-incomplete", "Leave out rows with missing cells instead of imputing the cells")
      .into(&Preparation::drop_incomplete)
      .in(kOfRows | kStudyFile);
}

std::optional<std::string> spell_factors(const std::string& text) {
  if (const auto number = whole_number<int>(text); number >= 0) return std::to_string(*number);
  return text == "auto" ? std::optional(text) : std::nullopt;
}

void declare_mean_terms(OptionTable& t) {
  t.section("Covariates", kOfRows);
  t.input("covariates", "NAME",
          "Adjust for these columns of numbers or text, or for all those of a second table whose "
          "rows are matched by name")
      .list()
      .file()
      .has_role(Role::kPosterior);
  t.text("covariate-file", "FILE", "That second table, if `covariates` is to choose its columns")
      .file()
      .in_packages(0);
  t.input("categorical", "NAME", "Covariates whose numbers are only the names of levels")
      .list()
      .needs({"covariates", "covariate-file"});

  t.section("Hidden factors", use::kFit | kStudies, Role::kMeaning);
  t.text("factors", "N|auto", "Give the graph that is left beside so many unmeasured common causes")
      .spelt(spell_factors, "a whole number, or auto to learn it")
      .by_default(0);
}

void declare_panel(OptionTable& t) {
  t.section("People and time", use::kFit, Role::kPosterior);
  t.input("subject", "NAME",
          "The column that tells people, sites or families apart. The graph is then that within "
          "them, and the network 'between' is that of their means");
  t.whole("lags", "With 1, add the directed network 'temporal', from each row to the next")
      .from(0, 1)
      .into(&PanelSpec::lags)
      .in(use::kFit | use::kMethod)
      .has_role(Role::kMeaning);
  const std::vector<std::string> ordered{"lags", "band", "subject", "trend", "difference"};
  t.input("time", "NAME",
          "The column of counts, dates or times that orders each subject's rows, and shows missed "
          "prompts (default: the table's order)")
      .needs(ordered);
  t.input("day", "NAME",
          "The column of days or sessions, from one to the next of which no lag leads")
      .needs(ordered);
  t.flag("trend", "Adjust for a straight line in the days, or else the time, since a subject began")
      .into(&PanelSpec::has_trend);
  t.real("lag-deviation", "The prior standard deviation of an arrow's coefficient")
      .above(0, 100)
      .into(&PanelSpec::lag_deviation)
      .in(use::kFit | use::kMethod)
      .needs({"lags"});
  t.input("band", "LOW,HIGH|auto",
          "The series were filtered, as in fMRI: fit only these frequencies, in cycles a row")
      .list()
      .in(use::kFit | use::kMethod)
      .has_role(Role::kMeaning);
  t.flag("subject", "Whether the method knows which rows are of one subject").in(use::kMethod);
}

void declare_curves(OptionTable& t) {
  t.section("Curves", use::kSmooth, Role::kPosterior);
  t.whole("basis", "The number of B-splines").from(2, kMaxVariables).by_default(40);
  t.whole("order", "Their order: 3 is quadratic, 4 cubic").from(1).by_default(3);
  t.input("grid", "FILE", "The grid points (default: the columns' names, or 1, 2, ...)")
      .file()
      .has_role(Role::kOther);
  t.real("mean-variance", "The prior variance of each mean coefficient")
      .above(0)
      .into(&CurvePriors::mean_variance);
  t.real("noise-shape", "The shape of the noise variance's inverse gamma prior")
      .above(0)
      .into(&CurvePriors::noise_shape);
  t.real("noise-rate", "Its rate").above(0).into(&CurvePriors::noise_rate);
  t.input("graph", "MATRIX",
          "Hold the graph fixed: empty, full, or a 0/1 matrix over the splines or the groups")
      .file()
      .one_way_to({"blocks"});
}

std::optional<std::string> spell_decimal(const std::string& text) {
  if (text == "point" || text == ".") return "point";
  return text == "comma" || text == "," ? std::optional("comma") : std::nullopt;
}

std::optional<std::string> spell_delimiter(const std::string& text) {
  for (const auto& [word, character] : mark_names()) {
    if (word != "point" && (text == word || text == std::string(1, character))) return word;
  }
  if (text == "\\t") return "tab";
  const bool is_sign = text.size() == 1 && std::ispunct(static_cast<unsigned char>(text[0])) != 0;
  return is_sign && text.find_first_of("\".+-") != 0 ? std::optional(text) : std::nullopt;
}

void declare_table(OptionTable& t) {
  t.section("Table", kOfTables);
  t.flag("transpose", "The table's columns are the observations");
  t.flag("no-transpose", "Its rows are, even if they look like genes");
  t.input("select", "NAME", "Use only these variables, in this order; * stands for any letters")
      .list();
  t.input("drop", "NAME", "Leave out these variables, which may also be patterns").list();
  t.input("na", "MARK", "What else marks a missing cell, such as -99; NAME=MARK for one variable")
      .list();

  t.program_section("File (worked out unless given)", kOfTables | use::kGwishart);
  t.text("delimiter", "MARK", "What separates the fields")
      .spelt(spell_delimiter, "comma, semicolon, tab, space or a sign such as '|'");
  t.text("decimal", "MARK", "The decimal mark").spelt(spell_decimal, "point or comma");
  t.text("encoding", "NAME", "The text's encoding, such as cp1250 or gbk");
  t.program_section("File (worked out unless given)", kOfTables);
  t.text("sheet", "NAME|N", "The sheet of a workbook, if not the first");
  t.whole("skip", "Lines to pass over at the top").by_default(0);
  t.whole("skip-lines", "Lines to leave out, by the numbers that messages give them")
      .from(0, 1e15)
      .list();
  t.flag("header", "The first row has the column names");
  t.flag("no-header", "The first row is data");
  t.flag("row-names", "The first column labels the rows");
  t.flag("no-row-names", "No column labels the rows, even if one looks like an index");
  t.text("label-column", "NAME", "The column that labels the rows, if not the first");
}

void declare_priors(OptionTable& t) {
  t.section("Prior", kPosteriors | kStudyFile, Role::kPosterior);
  t.word("block-prior", "Whether two linked groups have all the edges between them, or only some")
      .into(&ProblemSpec::block_prior, names_of(block_prior_kinds()));
  t.word("learn-groups",
         "Learn any groups, or runs of neighbouring variables, with sparse blocks; groups that are "
         "given are a start")
      .into(&ProblemSpec::learn_groups, learning_choices());
  t.whole("max-groups", "Learn at most so many groups")
      .from(2)
      .into(&ProblemSpec::max_groups)
      .needs({"learn-groups"});
  t.real("density-beta",
         "The shapes of a Beta prior on a linked sparse block's share of edges (default: learnt)")
      .above(0)
      .list(2);

  t.section("Prior", kOfTables | kStudies, Role::kPosterior);
  t.real("theta", "The prior probability that a block is linked")
      .from(0, 1)
      .or_matrix()
      .one_way_to({"theta"});
  t.real("theta-beta", "The shapes of a Beta prior on that probability, if it is not given")
      .above(0)
      .list(2)
      .by_default("1,1")
      .one_way_to({"theta"});
  t.input("theta-file", "MATRIX",
          "A symmetric matrix over the groups with each block's probability; 0 and 1 fix a block "
          "out and in")
      .file()
      .in(kPosteriors)
      .one_way_to({"theta", "blocks"});

  constexpr Uses kGwisharts = kPosteriors | use::kGwishart | use::kConstant;
  t.section("Prior", kGwisharts, Role::kPosterior);
  t.real("shape", "The G-Wishart's shape b")
      .above(2)
      .into(&ProblemSpec::shape)
      .in(kGwisharts | kStudies);
  t.real("inverse-scale", "The G-Wishart's matrix D, or a number that multiplies the identity")
      .above(0)
      .or_matrix()
      .file()
      .by_default(1);
  t.real("inverse-scale", "The G-Wishart's matrix D is this times the identity")
      .above(0)
      .in(kStudies)
      .by_default(1);
}

void declare_sampling(OptionTable& t) {
  const SamplerSettings usual;
  t.section("Sampler", kPosteriors | kStudies);
  t.word("sampler", "The sampler; bdrj with groups of one is DRJ")
      .into(&SamplingSpec::sampler, sampler_choices())
      .by_default(word_for(sampler_choices(), usual.kind))
      .in(kPosteriors | use::kExperiment | use::kMethod);
  t.word("start", "The chains' first graphs")
      .into(&SamplingSpec::start, start_choices())
      .by_default(word_for(start_choices(), usual.start));
  t.word("gwishart", "The source of G-Wishart draws; direct is not exact")
      .into(&SamplingSpec::gwishart, draw_method_choices())
      .by_default(word_for(draw_method_choices(), usual.gwishart));
  t.real("tolerance", "When direct draws stop iterating")
      .above(0, 1)
      .into(&SamplingSpec::tolerance)
      .by_default(usual.tolerance);
  t.whole("refresh", "Gibbs passes before a whole block uses the auxiliary prior matrix")
      .from(1)
      .into(&SamplingSpec::refresh)
      .by_default(usual.refresh);
  t.real("alpha-g", "bdrj's chance of proposing an addition")
      .above(0, 1)
      .into(&SamplingSpec::alpha_g)
      .by_default(usual.add_probability);
  t.real("sigma-g", "bdrj's proposal standard deviation (default: tuned in burn-in)")
      .above(0)
      .into(&SamplingSpec::sigma_g);

  t.section("Chains", kPosteriors | kStudies);
  t.whole("chains", "The number of chains")
      .from(1, 1e6)
      .into(&SamplingSpec::chains)
      .by_default(kDefaultChains);
  t.whole("iterations", "Iterations after burn-in (default: until the chains have converged)")
      .from(1, kMostIterations)
      .into(&SamplingSpec::iterations);
  t.whole("burn-in", "Iterations to discard first (default: to suit the problem)")
      .from(0, kMostIterations)
      .into(&SamplingSpec::burn_in);
  t.whole("thin", "The interval between stored draws; summaries use every iteration")
      .from(1, kMostIterations)
      .into(&SamplingSpec::thin)
      .by_default(ChainSettings().thin);
  t.whole("max-draws",
          "The most draws that a chain stores; it thins further to keep within this (default: up "
          "to 1,000, and none in a study)")
      .into(&SamplingSpec::max_draws);
  t.real("target-mcse", "Go on past `iterations` until no block's Monte Carlo error exceeds this")
      .above(0, 1)
      .into(&SamplingSpec::target_mcse);
  t.whole("max-iterations",
          "Where to give up on converging (default: to suit the problem) or on `target-mcse` "
          "(default 100 times `iterations`)")
      .from(1, kMostIterations)
      .into(&SamplingSpec::max_iterations);
  t.real("bfdr", "The selected graph's Bayesian false discovery rate")
      .above(0, 1)
      .into(&SamplingSpec::bfdr)
      .by_default(Selection().level)
      .in(kOfTables | use::kExperiment | use::kStudy);
}

void declare_assessment(OptionTable& t) {
  t.section("Settings to rank", use::kAssess, Role::kRunning);
  t.text("structures", "WORD",
         "What to make of the groups: whole, sparse, none or learnt (default: the first three, or "
         "none if there are no groups)")
      .list()
      .into(&CandidateGrid::structures);
  t.real("shapes",
         "The G-Wishart's b (default 3 and 30, or with no factors to try 3, 10, 30 and 100; less "
         "where rows are few)")
      .above(2)
      .list()
      .into(&CandidateGrid::shapes);
  t.real("inverse-scales",
         "Its D, as multiples of the identity (default: for each b the one that suits the data, "
         "and the default b and D of a fit)")
      .above(0)
      .list()
      .into(&CandidateGrid::inverse_scales);
  t.text("factors", "N|auto",
         "The numbers of hidden factors (default 0 and, from 6 variables on, auto)")
      .spelt(spell_factors, "a whole number, or auto to learn it")
      .list();
  for (const char* name : {"learn-groups", "composition", "subject", "lags", "time", "day", "band"})
    t.input(name, "...", "Refused, with what to do instead");
  t.flag("clr", "Refused, with what to do instead");
  t.section("Chains", use::kAssess, Role::kRunning);
  t.whole("folds", "The parts into which the rows are dealt").from(2).into(&AssessSpec::folds);
  t.whole("iterations", "Iterations after burn-in of each fit's one chain (default 30 to 200)")
      .from(4, 1e9)
      .into(&AssessSpec::iterations);
  t.whole("burn-in", "Iterations to discard first (default half as many)")
      .from(0, 1e9)
      .into(&AssessSpec::burn_in);
}

void declare_studies(OptionTable& t) {
  t.program_section("Study", use::kExperiment);
  t.text("data-dir", "DIR",
         "Use the sets NN.scatter.csv and NN.graph.csv there, and simulate none");
  t.text("methods", "NAME",
         "Some of the study's methods, or of collapsed, collapsed-edges, sparse, learnt-groups, "
         "bdrj, drj and birth-death")
      .list();
  t.whole("replicates", "The number of data sets (default: all that are given, the study's, or 1)")
      .from(1)
      .in(use::kExperiment | use::kSimulate | use::kStudy)
      .in_packages(0);

  t.section("Scenario", use::kSimulate | use::kScenario);
  t.text("study", "FILE", "Take the scenario from a study file").in(use::kSimulate).in_packages(0);
  t.whole("replicate", "Which of the seed's data sets").from(1).by_default(1).only_in_packages();
  t.whole("p", "The number of variables, or of splines")
      .from(1, kMaxVariables)
      .swept()
      .by_default(40)
      .one_way_to({"variables"});
  t.whole("group-size", "The size of consecutive groups; a study file without it has no groups")
      .from(1)
      .swept()
      .by_default(2)
      .one_way_to({"groups"});
  t.whole("group-sizes", "The size of each group, in place of `p` and `group-size`")
      .from(1, kMaxVariables)
      .list()
      .one_way_to({"variables", "groups"});
  t.whole("n", "The number of rows or curves").from(1, 1e9).swept().into(&Scenario::n);
  t.text("theta", "X|X..Y", "The probability of each block, or a range to draw it from")
      .spelt(
          [](const std::string& text) {
            return theta_range_in(text) ? std::optional(text) : std::nullopt;
          },
          "a probability, or a range such as 0.2..0.6")
      .swept()
      .by_default(fmt::format("{}..{}", Scenario().theta_low, Scenario().theta_high));
  t.real("edge-removal", "The probability that an edge of a present block is removed")
      .from(0, 1)
      .swept()
      .into(&Scenario::edge_removal);
  t.real("shape", "The b of the G-Wishart(b, I) that K is drawn from")
      .above(2)
      .into(&Scenario::shape);
  t.word("margins", "What is observed of each Gaussian variable")
      .swept()
      .into(&Scenario::margins, margins_names());
  t.real("tails", "Make the rows Student-t, with these degrees of freedom")
      .above(1)
      .swept()
      .into(&Scenario::tails);
  t.whole("factors", "The number of hidden factors that are added to the rows")
      .from(0, kMaxVariables)
      .swept()
      .into(&Scenario::factors);
  t.real("factor-share", "About how much of each variable's variance they make")
      .above(0, 1)
      .swept()
      .into(&Scenario::factor_share)
      .needs({"factors"});
  t.real("missing", "The probability that a cell is missing")
      .from(0, 1)
      .swept()
      .into(&Scenario::missing);
  t.whole("subjects", "The number of people, each with a mean of their own and `n` rows")
      .from(1)
      .swept()
      .into(&SeriesDesign::subjects);
  t.real("arrows",
         "Make the rows an autoregression, in which one group drives another with this probability")
      .from(0, 1)
      .swept()
      .into(&SeriesDesign::arrows);
  t.whole("day-length", "The rows of each day, whose first does not follow on from the day before")
      .swept()
      .into(&SeriesDesign::day_length);
  t.real("missed", "The probability that a whole row is missing")
      .from(0, 1)
      .swept()
      .into(&SeriesDesign::missed);
  t.real("pass-band", "Filter each subject's rows to these frequencies, in cycles a row")
      .from(0, 0.5)
      .list(2)
      .into(&SeriesDesign::band);
  t.whole("curve-points", "Make curves on so many grid points; any curve option makes curves")
      .from(2)
      .into(&CurveDesign::points);
  t.whole("curve-order", "The order of their splines").from(1).into(&CurveDesign::order);
  t.real("curve-noise", "The standard deviation of their noise").above(0).into(&CurveDesign::noise);
}

void declare_draws(OptionTable& t) {
  t.section("Draws", use::kGwishart);
  t.text("graph", "FILE", "An adjacency matrix of zeros and ones").file().required().in_packages(0);
  t.whole("draws", "The number of independent draws").from(1, kMostIterations).required();
  t.word("gwishart", "The sampler; direct is not exact")
      .into(&DrawSettings::method, draw_method_choices());
  t.whole("sweeps", "Gibbs sweeps behind each draw").from(1).into(&DrawSettings::sweeps);
  t.real("tolerance", "When direct draws stop iterating").above(0).into(&DrawSettings::tolerance);
  t.flag("log-constant", "Also print the log normalising constant").in_packages(0);
  t.whole("constant-samples", "Monte Carlo samples for the constant, if the graph needs any")
      .from(2)
      .by_default(10'000)
      .in_packages(use::kConstant);
}

void declare_views(OptionTable& t) {
  t.section("Comparison", use::kCompare);
  t.real("fdr", "The false discovery rate among the differences that are marked")
      .above(0, 1)
      .by_default(0.05);
  t.section("What to show", kViews);
  t.text("fit", "METHOD/REPLICATE", "One fit of a study, such as collapsed/01");
  t.text("network", "NAME", "One further network of a fit that has several");
  t.real("bfdr", "Select the graph anew, at this Bayesian false discovery rate")
      .above(0, 1)
      .one_way_to({"selection"});
  t.flag("median", "Select the blocks whose probability is above one half instead")
      .one_way_to({"selection"});
  t.real("least-link", "Find how probably each link's correlation exceeds this, in place of 0.2")
      .above(0, 1);
  t.program_section("Print for other programs instead", use::kSummary);
  auto listings = fit_listings();
  for (auto& listing : listings) listing.second = "CSV with " + listing.second;
  listings.insert(listings.end(),
                  {{"groups", "The groups, given or learnt, as a file of groups"},
                   {"graphml", "The selected graph as GraphML"},
                   {"scores", "CSV with a row for each fit of a study, or each assessed setting"}});
  for (const auto& [name, help] : listings) t.flag(name.c_str(), help).one_way_to({"listing"});
  t.program_section("Tasks", use::kStatus);
  t.flag("all", "List every task, and not only the first 50 of note");
}

void declare_running(OptionTable& t) {
  constexpr Uses kResults = kJobs | use::kCompare | use::kMerge;
  t.section("Running", kJobs, Role::kRunning);
  const auto output = [&t](const char* shown, Uses uses, const char* help) -> Option& {
    return t.text("output", shown, help).in(uses).required().shortened('o');
  };
  output("OUT.h5", kResults, "The HDF5 file for the result");
  output("FILE", use::kReport, "The HTML page, which needs no other file").in_packages(0);
  output("DIR", use::kSimulate, "The folder for the files").in_packages(0);
  t.flag("force", "Replace what is at the output")
      .in(kResults | use::kReport | use::kSimulate)
      .in_packages(kResults)
      .one_way_to({"earlier work"});
  t.seed("Decides every random number; a study may have its own")
      .by_default(kDefaultSeed)
      .in(kJobs | use::kSimulate | use::kConstant | use::kStudy)
      .has_role(Role::kOther);
  t.text("stream", "METHOD/SET", "Take the random numbers of that fit of a study, to repeat it")
      .in(kPosteriors);
  t.whole("threads", "Threads of each process (default OMP_NUM_THREADS, or its share of the cores)")
      .from(1, 4096)
      .in_packages(kResults);
  t.flag("quiet", "Show no progress").shortened('q').in_packages(kResults);

  t.program_section("Running", kJobs, Role::kRunning);
  t.flag("resume", "Go on with, or extend, the run at the output, if there is one")
      .one_way_to({"earlier work"});
  t.duration("wall-time", "Checkpoint and exit with status 75 after this long");
  t.duration("checkpoint-every", "The time between checkpoints").by_default("10m");
  t.text("shard", "K/N", "Run only share K of N, to be joined by 'blockggm merge'");
}

}  // namespace

const std::vector<Option>& all_options() {
  static const std::vector<Option> kOptions = [] {
    OptionTable table;
    for (const auto declare :
         {declare_arguments, declare_studies, declare_draws, declare_assessment, declare_curves,
          declare_groups, declare_data, declare_mean_terms, declare_panel, declare_table,
          declare_priors, declare_sampling, declare_views, declare_running})
      declare(table);
    return table.options();
  }();
  return kOptions;
}

}  // namespace blockggm
