# The setting that `assess` chooses by default, beside a glasso whose penalty is chosen on the same folds.
# Neither sees every fifth row, which gives the scores of held-out.R. stocks gets a smaller grid.
# If $BLOCKGGM_RELEASE names an earlier build, that one's assessment is timed too.

source(file.path(here, "scores.R"), local = TRUE)
groups <- function(name) c("--groups", real_file(paste0(name, ".csv")))
cases <- list(
  bfi = list(groups = groups("bfi.groups"), iterations = 1000, prepare = na.omit),
  cancer = list(groups = groups("cancer.groups"), iterations = 1000, prepare = normal_scores),
  genes = list(iterations = 1000, prepare = normal_scores),
  funds = list(groups = groups("funds.groups"), iterations = 1000),
  brca = list(groups = groups("rppa.groups"), iterations = 500),
  big5 = list(groups = groups("big5.facets"), iterations = 150),
  stocks = list(groups = groups("stocks.groups"), iterations = 60, grid = c("--structures", "sparse", "--folds", 2))
)
release <- Sys.getenv("BLOCKGGM_RELEASE")

# Lowers the penalty until the mean score over the folds falls.
cross_validated_glasso <- function(rows, folds) {
  best <- list(score = -Inf)
  for (penalty in 0.3 * 0.6^(0:14)) {
    value <- mean(unlist(lapply(unique(folds), function(fold) {
      own <- standardised(rows, folds == fold)
      row_scores(glasso_precision(own[folds != fold, ], penalty), own[folds == fold, ])
    })))
    if (value < best$score) break
    best <- list(score = value, penalty = penalty)
  }
  glasso_precision(rows, best$penalty)
}

for (name in names(chosen(cases))) {
  case <- cases[[name]]
  parts <- split_table(name, case$prepare)
  assess <- function(...) blockggm("assess", parts$file, "--header", case$groups, case$grid, "--threads", 1, ...)$cpu
  earlier <- if (nzchar(release)) sprintf(" (earlier %.0f s)", assess(binary = release)) else ""
  seconds <- assess()
  best <- read_result("summary", "best")
  folds <- read_result("summary/row_fold")
  command <- scan(text = read_result("summary", "best_command"), what = "", quiet = TRUE)
  blockggm(head(command[-1], -2), "--chains", 1, "--threads", 1, "--burn-in", case$iterations / 2,
           "--iterations", case$iterations, "--max-draws", 0)
  ours <- row_scores(solve(read_result("summary/covariance_mean")), parts$held)
  say("%-7s %s, chosen in %.0f s%s: %.2f with %d edges selected and %.0f on average", name, best, seconds, earlier,
      mean(ours), sum(read_result("summary/graph")) / 2, sum(read_result("summary/edge_probability")) / 2)
  peer <- cross_validated_glasso(parts$fitted, folds)
  gaps <- ours - row_scores(peer, parts$held)
  say("        glasso %.2f with %d; gap %.2f +- %.2f", mean(ours - gaps), sum(peer[upper.tri(peer)] != 0),
      mean(gaps), sd(gaps) / sqrt(length(gaps)))
}
