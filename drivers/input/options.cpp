#include "drivers/input/options.hpp"

#include <fmt/format.h>

#include <cctype>

#include "core/base/error.hpp"

namespace blockggm {
namespace {

/// An option whose value is a character, given as itself or by one of its `names`.
void add_character_option(Options& options, const std::string& name, std::optional<char>& target,
                          const Choices<char>& names, bool takes_any_sign,
                          const std::string& help) {
  std::string words;
  for (const auto& entry : names) words += (words.empty() ? "" : "|") + entry.first;
  const auto set = [&target, names, words, takes_any_sign](const std::string& given) {
    const std::string text = given == "\\t" ? "\t" : given;
    for (const auto& [word, character] : names) {
      if (text != word && text != std::string(1, character)) continue;
      target = character;
      return;
    }
    const bool is_sign = text.size() == 1 && std::ispunct(static_cast<unsigned char>(text[0])) != 0;
    if (!takes_any_sign || !is_sign || text.find_first_of("\".+-") == 0) {
      throw InputError(fmt::format("'{}' is not one of {}", text, words));
    }
    target = text[0];
  };
  const auto show = [&target, names] {
    for (const auto& [word, character] : names) {
      if (target == character) return word;
    }
    return target ? std::string(1, *target) : std::string();
  };
  options.custom(name, words, help, set, show);
}

void add_data_options(Options& options, DataOptions& data) {
  std::string models;
  for (const RowModel& model : row_models())
    models += fmt::format("{}{} suits {}", models.empty() ? "" : "; ", model.name, model.suits);
  options.section("Data")
      .choice("model", data.model, names_of(row_models()), models)
      .flag("scatter", data.scatter, "DATA is the scatter matrix U = Y'Y; needs --n")
      .flag("covariance", data.covariance, "DATA is a covariance matrix; needs --n")
      .flag("correlation", data.correlation, "DATA is a correlation matrix; needs --n")
      .add("n", data.n, "N",
           "The number of observations behind that matrix; 0 with a zero scatter matrix samples "
           "the prior")
      .flag("no-center", data.preparation.center, false,
            "The mean is known to be zero: do not centre columns")
      .flag("no-scale", data.preparation.scale, false,
            "Do not scale columns to unit variance; the graph then depends on their units")
      .flag("drop-incomplete", data.preparation.drop_incomplete,
            "Leave out rows with missing cells instead of imputing the cells")
      .add("most-variable", data.most_variable, "N",
           "Keep only the N variables of the largest variance")
      .flag("clr", data.log_ratios,
            "The rows are counts or proportions: fit their centred log-ratios, with a zero taken "
            "as half of the least positive value of its row")
      .flag("nearest-correlation", data.nearest_correlation,
            "Move a matrix that is not positive semi-definite to the nearest that is");
}

}  // namespace

void add_format_options(Options& options, TableOptions& table) {
  options.section("Table (worked out from the file unless given)");
  add_character_option(options, "delimiter", table.delimiter,
                       {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}}, true,
                       "What separates the fields; a character such as '|' will do too");
  add_character_option(options, "decimal", table.decimal, {{"point", '.'}, {"comma", ','}}, false,
                       "The decimal mark");
  options.add("encoding", table.encoding, "NAME", "The text's encoding, such as cp1250 or gbk");
}

void add_table_options(Options& options, TableOptions& table) {
  add_format_options(options, table);
  options.add("sheet", table.sheet, "NAME|N", "The sheet of a workbook, if not the first")
      .flag("transpose", table.transpose, true, "The table's columns are the observations")
      .flag("no-transpose", table.transpose, false, "Its rows are, even if they look like genes")
      .add("skip", table.skip, "N", "Lines to pass over at the top")
      .add("skip-lines", table.skip_lines, "N,N,...",
           "Lines to leave out, by the numbers that messages give them")
      .flag("header", table.header, true, "The first row has the column names")
      .flag("no-header", table.header, false, "The first row is data")
      .flag("row-names", table.row_names, true, "The first column labels the rows")
      .flag("no-row-names", table.row_names, false,
            "No column labels the rows, even if one looks like an index")
      .add("label-column", table.label_column, "NAME",
           "The column that labels the rows, if not the first")
      .add("select", table.select, "A,B,...", "Read only these columns, in this order")
      .add("drop", table.drop, "A,B,...", "Leave out these columns")
      .add("na", table.missing, "MARK,...",
           "What marks a missing cell, besides empty, NA and NaN; COLUMN=MARK for one column");
}

void add_group_options(Options& options, GroupOptions& groups) {
  options.section("Groups (without any, each variable is its own)")
      .add("groups", groups.file, "FILE",
           "A table with the columns variable and group, or gene sets in GMT")
      .add("group-sizes", groups.sizes, "N,N,...", "Consecutive groups of these sizes")
      .add("group-size", groups.size, "N", "Consecutive groups of this size")
      .add("sets", groups.sets, "A,B,...", "Use only these groups of the file")
      .choice("unlisted", groups.rules.unlisted, unlisted_choices(),
              "Leave out a variable that is in no group, or make it a group of its own")
      .choice("overlap", groups.rules.overlap, overlap_choices(),
              "Put a variable that is in several groups in the first listed, in the smallest, or "
              "in a new group of those shared; or leave it out");
}

void add_gwishart_options(Options& options, PriorOptions& prior) {
  options.section("Prior")
      .add("shape", prior.shape, "B", "The G-Wishart's shape b, above 2")
      .add("inverse-scale", prior.inverse_scale, "X|FILE",
           "The G-Wishart's matrix D: X times the identity, or a table");
}

void add_prior_options(Options& options, PriorOptions& prior) {
  options.section("Prior")
      .choice("block-prior", prior.block_prior, names_of(block_prior_kinds()),
              "Whether two linked groups have all the edges between them, or only some")
      .choice(
          "learn-groups", prior.learn_groups, learning_choices(),
          "Learn any groups, or runs of neighbouring variables, with sparse blocks; groups that "
          "are given are a start")
      .add("max-groups", prior.max_groups, "N", "Learn at most N groups")
      .add("density-beta", prior.density_beta, "A,B",
           "Give the share of edges in a linked sparse block a Beta(A, B) prior (default: learn A "
           "and B)")
      .add("theta", prior.theta, "X", "The prior probability that a block is linked")
      .add("theta-beta", prior.theta_beta, "A,B",
           "Give that probability a Beta(A, B) prior; with no theta option it is Beta(1, 1)")
      .add("theta-file", prior.theta_file, "FILE",
           "A symmetric matrix over the groups with each block's probability; 0 and 1 fix a block "
           "out and in");
  add_gwishart_options(options, prior);
}

void add_input_options(Options& options, InputOptions& input) {
  add_group_options(options, input.groups);
  add_data_options(options, input.data);
  options.section("Covariates")
      .add("covariates", input.covariates.names, "A,B,...|FILE",
           "Adjust for these columns of numbers or text, or for all those of a second table whose "
           "rows are matched by name")
      .add("covariate-file", input.covariates.file, "FILE",
           "That second table, if --covariates is to choose among its columns")
      .add("categorical", input.covariates.categorical, "A,B,...",
           "Covariates whose numbers are only the names of levels");
  add_table_options(options, input.table);
  add_prior_options(options, input.prior);
}

}  // namespace blockggm
