# Learnt groups, with the true ones withheld: F1 where the graph is known, agreement with the known
# groups of real tables, and the cost of an iteration.

learning <- c("--learn-groups", "free")

adjusted_rand <- function(first, second) {
  pairs <- function(sizes) sum(choose(sizes, 2))
  by_chance <- pairs(table(first)) * pairs(table(second)) / choose(length(first), 2)
  (pairs(table(first, second)) - by_chance) / ((pairs(table(first)) + pairs(table(second))) / 2 - by_chance)
}

study <- function(file, sets) function() {
  blockggm("experiment", file.path(here, "..", file), "--data-dir", file.path(data_dir, sets), "--methods",
           "learnt-groups", "--chains", 2, "--burn-in", 500, "--iterations", 2000, ranks = 2)
  say("%s: median F1 %.3f, and adjusted Rand index %.2f", sets, median(read_result("scores/f1")),
      median(read_result("scores/adjusted_rand")))
}

describe <- function(name, run, known) {
  estimate <- read_result("summary/variable_group")
  spread <- read_result("summary/coclustering_spread")
  indices <- vapply(known, adjusted_rand, 0, estimate)
  say("%-7s %2d groups; adjusted Rand %s; chains differ by over 0.5 on %.1f%% of pairs; converged: %s; %.0f s of CPU",
      name, length(unique(estimate)), paste(sprintf("%.2f", indices), collapse = " and "),
      100 * mean(spread[upper.tri(spread)] > 0.5), read_result("summary", "converged") == 1, run$cpu)
}

real <- function(name, iterations, files = "groups", most = NULL) function() {
  limit <- if (!is.null(most)) c("--max-groups", most)
  run <- blockggm("fit", real_table(name), learning, limit, "--burn-in", 200, "--iterations", iterations, ranks = 2)
  describe(paste(c(name, limit), collapse = " "), run, lapply(files, function(file) {
    groups <- read.csv(real_file(paste(name, file, "csv", sep = ".")))
    groups$group[match(read_result("summary/variable"), groups$variable)]
  }))
}

purees <- function() {
  run <- blockggm("smooth", file.path(data_dir, "purees", "spectra.csv"), "--learn-groups", "contiguous",
                  "--burn-in", 200, "--iterations", 1000, ranks = 2)
  describe("purees", run, list(rep(1:9, c(4, 2, 3, 4, 5, 4, 6, 5, 7))))
}

# The difference of two lengths leaves out the set-up and the burn-in.
cost <- function(name, data, groups, burn_in, iterations) function() {
  seconds <- function(...) {
    run <- function(length) {
      blockggm("fit", data, ..., "--chains", 1, "--threads", 1, "--max-draws", 0, "--burn-in", burn_in,
               "--iterations", length)$cpu
    }
    (run(iterations + 1) - run(1)) / iterations
  }
  fixed <- seconds(groups, "--block-prior", "sparse")
  learnt <- seconds(groups, learning)
  say("%s: an iteration takes %.3g ms, which is %.2f times that with fixed groups", name, 1000 * learnt, learnt / fixed)
}

for (case in chosen(list(
  experiment1 = study("complete-blocks.ini", "experiment1"),
  experiment2 = study("incomplete-blocks.ini", "experiment2"),
  stocks = real("stocks", 300), funds = real("funds", 1000), big5 = real("big5", 500, c("groups", "facets")),
  stocks20 = real("stocks", 300, most = 20),
  bfi = real("bfi", 5000), purees = purees,
  cost40 = cost("set 12", c(set_file("12", "scatter"), "--scatter", "--n", 500, "--no-scale"), c("--group-size", 2), 200, 3000),
  cost452 = cost("stocks", real_table("stocks"), c("--groups", real_file("stocks.groups.csv")), 48, 100)
))) case()
