# What a second thread does for one chain of single edges on stocks, set-up and burn-in included.

wall <- function(threads) {
  blockggm("fit", real_table("stocks"), "--chains", 1, "--burn-in", 32, "--iterations", 300, "--threads", threads)$wall
}
ratios <- replicate(3, wall(1) / wall(2))
say("a second thread makes it %.2f times as fast (%.2f to %.2f)", median(ratios), min(ratios), max(ratios))
