# The Gaussian log density of every fifth row, fitted on the others, over that under independence:
# in nats a row. Ours is at the posterior mean of the covariance, from one short chain. glasso's
# penalty is tuned on the held-out rows themselves, which flatters it.

source(file.path(here, "scores.R"), local = TRUE)
cases <- list(
  mice = list(iterations = 100, without_peer = TRUE),  # Tuning glasso on it takes too long.
  stocks = list(options = sparse_groups("stocks.groups"), iterations = 200),
  "stocks-learnt" = list(options = c("--learn-groups", "free"), iterations = 200, without_peer = TRUE),
  "stocks-20" = list(options = c("--learn-groups", "free", "--max-groups", 20), iterations = 200, without_peer = TRUE),
  big5 = list(options = sparse_groups("big5.facets"), iterations = 500),
  funds = list(options = sparse_groups("funds.groups"), iterations = 1000),
  cancer = list(options = sparse_groups("cancer.groups"), iterations = 1000, prepare = normal_scores),
  genes = list(iterations = 1000, prepare = normal_scores),
  bfi = list(options = sparse_groups("bfi.groups"), iterations = 1000, prepare = na.omit)
)

# Lowers the penalty until the score falls.
best_glasso <- function(fitted, held) {
  best <- list(score = -Inf)
  for (penalty in 0.3 * 0.6^(0:14)) {
    precision <- glasso_precision(fitted, penalty)
    value <- mean(row_scores(precision, held))
    if (value < best$score) break
    best <- list(score = value, edges = sum(precision[upper.tri(precision)] != 0))
  }
  best
}

lines <- side_by_side(names(chosen(cases)), function(name) {
  case <- cases[[name]]
  parts <- split_table(sub("-.*", "", name), case$prepare)
  p <- ncol(parts$held)
  blockggm("fit", parts$file, "--header", case$options, "--chains", 1, "--threads", 1, "--iterations", case$iterations,
           "--max-draws", if (p > 200) 50 else 500)
  peer <- if (isTRUE(case$without_peer)) list(score = NA, edges = NA) else best_glasso(parts$fitted, parts$held)
  sprintf("%-7s ours %7.2f with %5.0f edges; glasso %7.2f with %5d", name,
          mean(row_scores(mean_precision(p), parts$held)),
          sum(read_result("summary/edge_probability")) / 2, peer$score, peer$edges)
})
writeLines(unlist(lines))
