# The random graphs of Vogels and others (arXiv 2307.02603), with theta = 0.2 and no groups. We run
# one chain from the empty graph, and each peer gets as many iterations as fit in our CPU time.

cases <- list(
  "p100-n40-sparse" = list(p = 100, n = 40, density = 0.01, replicates = 4, length = c(50, 300)),
  "p100-n700-sparse" = list(p = 100, n = 700, density = 0.01, replicates = 4, length = c(50, 1000)),
  "p100-n40-dense" = list(p = 100, n = 40, density = 0.1, replicates = 4, length = c(50, 300)),
  "p100-n700-dense" = list(p = 100, n = 700, density = 0.1, replicates = 4, length = c(50, 600)),
  # Here bdgraph takes minutes over its first few iterations, so it is left out.
  "p1000" = list(p = 1000, n = 1050, density = 0.001, replicates = 2, length = c(5, 20), peers = "bdgraph.mpl")
)

recovery <- function(probability, truth) {
  probability <- probability[upper.tri(truth)]
  truth <- truth[upper.tri(truth)] == 1
  c(auc = (mean(rank(probability)[truth]) - (sum(truth) + 1) / 2) / sum(!truth), f1 = f1(probability > 0.5, truth))
}

# Pilot runs of doubling length find the pace. A peer that cannot make its first few iterations in
# the time is scored on those, and its row shows the time that they took.
run_peer <- function(sampler, rows, seconds) {
  run <- function(iterations) {
    cpu <- cpu_seconds(capture.output(fit <- sampler(
      rows, iter = iterations, burnin = iterations %/% 5, g.prior = 0.2, cores = 1, verbose = FALSE
    )))
    list(iterations = iterations, cpu = cpu, probability = BDgraph::plinks(fit, round = 10))
  }
  last <- run(5)
  while (last$cpu < 0.8 * seconds) {
    last <- run(ceiling(last$iterations * min(8, seconds / max(last$cpu, 0.001))))
  }
  last
}

for (name in names(chosen(cases))) {
  case <- cases[[name]]
  results <- side_by_side(seq_len(case$replicates), function(seed) {
    set.seed(seed)
    simulation <- BDgraph::bdgraph.sim(p = case$p, n = case$n, graph = "random", prob = case$density)
    file <- tempfile(paste0(seed, "-"), fileext = ".csv")
    write.csv(simulation$data, file, row.names = FALSE)
    # Like the peers, we take the data on their own scale.
    ours <- with_edges(blockggm("fit", file, "--no-scale", "--theta", 0.2, "--chains", 1, "--threads", 1,
                                "--max-draws", 0, "--burn-in", case$length[1], "--iterations", case$length[2]))
    peers <- if (is.null(case$peers)) c("bdgraph", "bdgraph.mpl") else case$peers
    runs <- c(list(blockggm = ours), sapply(peers, simplify = FALSE, function(peer) {
      run_peer(getExportedValue("BDgraph", peer), simulation$data, ours$cpu)
    }))
    sapply(runs, function(run) c(recovery(run$probability, unclass(simulation$G)), cpu = run$cpu))
  })
  means <- Reduce(`+`, results) / length(results)
  for (method in colnames(means)) {
    say("%-17s %-12s AUC %.3f, F1 %.3f, %.1f s", name, method, means["auc", method], means["f1", method], means["cpu", method])
  }
}
