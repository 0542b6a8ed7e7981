# Two chains of the default length on sparse block graphs (groups of 5, about three neighbours a
# group, n = 2,000), beside BDgraph's pseudo-likelihood search, which fits another model: it has no
# K and no groups. The data are not scaled, so the prior on K is the one that made them.

for (p in c(40, 100, 400, 1000)) {
  folder <- tempfile()
  blockggm("simulate", "--p", p, "--n", 2000, "--group-size", 5, "--theta", 3 / (p / 5), "--seed", 1, output = folder)
  truth <- read_matrix(file.path(folder, "01.graph.csv"))
  data_file <- file.path(folder, "01.data.csv")
  fit <- function(...) blockggm("fit", data_file, "--group-size", 5, "--no-scale", ...)

  run <- fit("--chains", 2, "--threads", 2)
  say("p = %4d: %6.1f s, %4.0f MB, F1 %.3f, largest gap between chains %.3f, converged: %s", p, run$wall,
      run$megabytes, f1(read_result("summary/graph"), truth),
      max(read_result("summary/block_spread")), read_result("summary", "converged") == 1)

  if (p <= 400) {
    seconds <- cpu_seconds(peer <- BDgraph::bdgraph.mpl(
      as.matrix(read.csv(data_file)), iter = 20 * p, g.prior = 15 / p, cores = 1, verbose = FALSE
    ))
    say("  bdgraph.mpl, %d iterations on one core: %.1f s, F1 %.3f", 20 * p, seconds,
        f1(BDgraph::select(peer) * upper.tri(truth), truth * upper.tri(truth)))
  } else {
    one_chain <- function(threads) {
      fit("--chains", 1, "--iterations", 100, "--max-draws", 0, "--threads", threads)$wall
    }
    say("  a second thread makes one chain %.2f times as fast", one_chain(1) / one_chain(2))
  }
}
