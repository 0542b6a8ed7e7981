# The score of the section held-out with hidden factors, whose number is learnt, from two short chains.

source(file.path(here, "scores.R"), local = TRUE)
cases <- list(
  bfi = list(options = sparse_groups("bfi.groups"), prepare = na.omit),
  genes = list(prepare = normal_scores),
  cancer = list(options = c(sparse_groups("cancer.groups"), "--inverse-scale", 0.05), prepare = normal_scores),
  funds = list(options = c(sparse_groups("funds.groups"), "--inverse-scale", 0.03)),
  brca = list(options = sparse_groups("rppa.groups")),
  big5 = list(options = sparse_groups("big5.facets")),
  stocks = list(options = sparse_groups("stocks.groups")),
  mice = list()
)

for (name in names(chosen(cases))) {
  parts <- split_table(name, cases[[name]]$prepare)
  blockggm("fit", parts$file, "--header", cases[[name]]$options, "--factors", "auto", "--chains", 2, "--threads", 1,
           "--burn-in", 200, "--iterations", 200, "--max-draws", 0)
  counts <- read_result("summary/factor_count_probability")
  cat(sprintf("%-7s %7.2f with %5.0f edges and %4.1f factors of at most %d\n", name,
              mean(row_scores(solve(read_result("summary/covariance_mean")), parts$held)),
              sum(read_result("summary/edge_probability")) / 2, sum(counts * (seq_along(counts) - 1)),
              length(counts) - 1))
}
