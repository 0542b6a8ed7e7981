# Wall-clock speed-ups from a second rank or thread.

# Medians over pairs of runs, since one pair of short runs can be a tenth out.
speed_up <- function(name, pairs, run) {
  runs <- replicate(pairs, {
    one <- run(1)
    two <- run(2)
    c(one = one$wall, two = two$wall, peak = max(one$megabytes, two$megabytes))
  })
  ratios <- runs["one", ] / runs["two", ]
  say("%-34s %6.1f s, then %6.1f s: %.2f times (%.2f to %.2f); peak %.0f MB", name,
      median(runs["one", ]), median(runs["two", ]), median(ratios), min(ratios), max(ratios),
      max(runs["peak", ]))
}

speed_up("ranks, Experiment 1", 1, function(ranks) {
  blockggm(
    "experiment", file.path(here, "..", "complete-blocks.ini"), "--methods", "collapsed",
    "--data-dir", file.path(data_dir, "experiment1"), "--threads", 1, ranks = ranks
  )
})
say("  median F1 %.3f", median(read_result("scores/f1")))
speed_up("threads, gwishart", 9, function(threads) {
  blockggm("gwishart", "--graph", set_file("12", "graph"), "--draws", 3000, "--threads", threads)
})
speed_up("threads, one direct bdrj chain", 9, function(threads) {
  fit_set(
    "12", 2000, 8000, "--group-size", 2, "--sampler", "bdrj", "--gwishart", "direct",
    "--sigma-g", 0.5, threads = threads
  )
})
