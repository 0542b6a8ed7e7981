# Our copula sampler beside BDgraph's, on one core, with groups of one and the same priors.
#
#     Rscript experiments/benchmarks/copula.R [PROGRAM [RUNS]]
#
# The cost of a sampler is the variance of its edge probabilities between runs, averaged over the
# edges, times the CPU seconds of a run, burn-in included. BDgraph runs for its default 5,000
# iterations, and ours for a like time; each gives its default share to burn-in. The table has
# n = 500, p = 40 and mixed margins. BDgraph holds continuous columns at their normal scores;
# ours samples them too.

arguments <- commandArgs(trailingOnly = TRUE)
program <- if (length(arguments) >= 1) arguments[1] else "build/blockggm"
runs <- if (length(arguments) >= 2) as.integer(arguments[2]) else 3
stopifnot(runs >= 2)
p <- 40
folder <- tempfile("copula")

blockggm <- function(...) {
  errors <- tempfile()
  out <- system2(program, shQuote(c(...)), stdout = TRUE, stderr = errors)
  if (!is.null(attr(out, "status"))) stop(paste(readLines(errors), collapse = "\n"))
  invisible(out)
}

cpu_seconds <- function(work) {
  times <- system.time(work)
  sum(times[c("user.self", "sys.self", "user.child", "sys.child")])
}

blockggm("simulate", "--p", p, "--n", 500, "--margins", "mixed", "--seed", 1, "-o", folder)
data_file <- file.path(folder, "01.data.csv")
table <- as.matrix(read.csv(data_file))

run_ours <- function(seed) {
  result <- file.path(folder, "fit.h5")
  seconds <- cpu_seconds(blockggm(
    "fit", data_file, "--model", "copula", "--theta", 0.5, "--chains", 1, "--threads", 1,
    "--burn-in", 200, "--iterations", 1000, "--seed", seed, "--force", "-o", result
  ))
  file <- hdf5r::H5File$new(result, "r")
  on.exit(file$close_all())
  probability <- file[["summary/edge_probability"]]$read()
  list(seconds = seconds, probability = probability[upper.tri(probability)])
}

run_bdgraph <- function(seed) {
  set.seed(seed)
  seconds <- cpu_seconds(fit <- BDgraph::bdgraph(
    table, method = "gcgm", g.prior = 0.5, cores = 1, verbose = FALSE
  ))
  probability <- BDgraph::plinks(fit, round = 10)
  list(seconds = seconds, probability = probability[upper.tri(probability)])
}

cost <- function(name, run) {
  results <- lapply(seq_len(runs), run)
  variance <- mean(apply(sapply(results, `[[`, "probability"), 1, var))
  seconds <- mean(sapply(results, `[[`, "seconds"))
  cat(sprintf("%-14s variance %.3g x %.2f s = %.3g\n", name, variance, seconds, variance * seconds))
  variance * seconds
}

ours <- cost("blockggm", run_ours)
theirs <- cost("BDgraph gcgm", run_bdgraph)
cat(sprintf("copula: variance x time is %.0f times lower than BDgraph's\n", theirs / ours))
unlink(folder, recursive = TRUE)
