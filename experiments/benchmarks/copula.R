# Our copula sampler beside BDgraph's, on one core, with groups of one and the same priors.
#
# BDgraph runs for its default 5,000 iterations, and ours for a like time; each gives its default
# share to burn-in. The table has n = 500, p = 40 and mixed margins. BDgraph holds continuous
# columns at their normal scores; ours samples them too.

folder <- tempfile()
blockggm("simulate", "--p", 40, "--n", 500, "--margins", "mixed", "--seed", 1, output = folder)
data_file <- file.path(folder, "01.data.csv")

ours <- repeated("blockggm", 3, function(seed) {
  with_edges(blockggm(
    "fit", data_file, "--model", "copula", "--theta", 0.5, "--chains", 1, "--threads", 1,
    "--burn-in", 200, "--iterations", 1000, "--seed", seed
  ))
})
theirs <- repeated("BDgraph gcgm", 3, function(seed) {
  seconds <- cpu_seconds(fit <- BDgraph::bdgraph(
    as.matrix(read.csv(data_file)), method = "gcgm", g.prior = 0.5, cores = 1, verbose = FALSE
  ))
  list(cpu = seconds, probability = BDgraph::plinks(fit, round = 10))
})
say("variance x time is %.0f times lower than BDgraph's", theirs$cost / ours$cost)
