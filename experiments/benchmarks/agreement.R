# How far two seeds agree on the tables that are too large to converge by default. The seeds run
# side by side, each on one core with chains of the default length: half of a default fit of stocks,
# and a quarter of one of mice.

cases <- list(
  stocks = c(real_table("stocks"), sparse_groups("stocks.groups"), "--chains", 2),
  mice = c(real_table("mice"), "--theta", 0.01, "--chains", 1)
)
for (name in names(chosen(cases))) {
  runs <- side_by_side(1:2, function(seed) {
    run <- with_edges(blockggm("fit", cases[[name]], "--seed", seed, "--threads", 1))
    c(run, list(graph = read_result("summary/graph"), verdict = read_result("summary", "verdict")))
  })
  medians <- lapply(runs, function(run) run$probability > 0.5)
  say("%s: median graphs of %d and %d edges agree at F1 %.3f; %.0f and %.0f s, at most %.0f MB", name,
      sum(medians[[1]]) / 2, sum(medians[[2]]) / 2, f1(medians[[1]], medians[[2]]), runs[[1]]$wall,
      runs[[2]]$wall, max(runs[[1]]$megabytes, runs[[2]]$megabytes))
  say("  the second seed drops %d of the first's selected edges and adds %d. The first's verdict: %s",
      sum(runs[[1]]$graph > runs[[2]]$graph) / 2, sum(runs[[1]]$graph < runs[[2]]$graph) / 2, runs[[1]]$verdict)
}
