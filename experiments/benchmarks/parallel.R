# Wall-clock speed-ups from a second rank or thread.

speed_up <- function(name, run) {
  one <- run(1)
  two <- run(2)
  say("%-34s %6.1f s, then %6.1f s: %.2f times; peak %.0f MB", name, one$wall, two$wall,
      one$wall / two$wall, max(one$megabytes, two$megabytes))
}

speed_up("ranks, Experiment 1", function(ranks) {
  blockggm(
    "experiment", file.path(here, "..", "complete-blocks.ini"), "--methods", "collapsed",
    "--data-dir", file.path(data_dir, "experiment1"), "--threads", 1, ranks = ranks
  )
})
say("  median F1 %.3f", median(read_result("scores/f1")))
speed_up("threads, gwishart", function(threads) {
  blockggm("gwishart", "--graph", set_file("12", "graph"), "--draws", 3000, "--threads", threads)
})
speed_up("threads, one direct bdrj chain", function(threads) {
  fit_set(
    "12", 2000, 8000, "--group-size", 2, "--sampler", "bdrj", "--gwishart", "direct",
    "--sigma-g", 0.5, threads = threads
  )
})
