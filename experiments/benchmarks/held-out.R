# The Gaussian log density of every fifth row, fitted on the others, over that under independence:
# in nats a row. Ours is at the posterior mean of the covariance, from one short chain. glasso's
# penalty is tuned on the held-out rows themselves, which flatters it.

normal_scores <- function(rows) apply(rows, 2, function(x) qnorm(rank(x) / (length(x) + 1)))
cases <- list(
  mice = list(iterations = 100, without_peer = TRUE),  # Tuning glasso on it takes too long.
  stocks = list(options = sparse_groups("stocks.groups"), iterations = 200),
  "stocks-learnt" = list(options = c("--learn-groups", "free"), iterations = 200, without_peer = TRUE),
  big5 = list(options = sparse_groups("big5.facets"), iterations = 500),
  funds = list(options = sparse_groups("funds.groups"), iterations = 1000),
  cancer = list(options = sparse_groups("cancer.groups"), iterations = 1000, prepare = normal_scores),
  genes = list(iterations = 1000, prepare = normal_scores),
  bfi = list(options = sparse_groups("bfi.groups"), iterations = 1000, prepare = na.omit)
)

score <- function(precision, rows) {
  (determinant(precision)$modulus[1] - sum((precision - diag(ncol(rows))) * crossprod(rows)) / nrow(rows)) / 2
}

# Lowers the penalty until the score falls.
best_glasso <- function(fitted, held) {
  best <- list(score = -Inf)
  for (penalty in 0.3 * 0.6^(0:14)) {
    precision <- glasso::glasso(cor(fitted), penalty, penalize.diagonal = FALSE, thr = 1e-3)$wi
    precision <- (precision + t(precision)) / 2
    value <- score(precision, held)
    if (value < best$score) break
    best <- list(score = value, edges = sum(precision[upper.tri(precision)] != 0))
  }
  best
}

lines <- side_by_side(names(chosen(cases)), function(name) {
  case <- cases[[name]]
  rows <- as.matrix(read.csv(real_table(sub("-.*", "", name)), check.names = FALSE))
  if (!is.null(case$prepare)) rows <- case$prepare(rows)
  is_held <- seq_len(nrow(rows)) %% 5 == 0
  rows <- scale(rows, colMeans(rows[!is_held, ]), apply(rows[!is_held, ], 2, sd))
  file <- tempfile(paste0(name, "-"), fileext = ".csv")
  write.csv(rows[!is_held, ], file, row.names = FALSE)

  blockggm("fit", file, "--header", case$options, "--chains", 1, "--threads", 1, "--iterations", case$iterations,
           "--max-draws", if (ncol(rows) > 200) 50 else 500)
  draws <- read_result("posterior/precision")
  covariance <- rowMeans(apply(matrix(draws, ncol(rows)^2), 2, function(k) chol2inv(chol(matrix(k, ncol(rows))))))
  peer <- if (isTRUE(case$without_peer)) list(score = NA, edges = NA) else best_glasso(rows[!is_held, ], rows[is_held, ])
  sprintf("%-7s ours %7.2f with %5.0f edges; glasso %7.2f with %5d", name,
          score(solve(matrix(covariance, ncol(rows))), rows[is_held, ]),
          sum(read_result("summary/edge_probability")) / 2, peer$score, peer$edges)
})
writeLines(unlist(lines))
