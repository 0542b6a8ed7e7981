# Splits each table's rows at random, fits both parts and compares them, so that every difference is
# false. Beside what `compare` marks are two rules that trust the posteriors alone.

cases <- list(
  bfi = list(options = sparse_groups("bfi.groups"), splits = 20, share = 0.5),
  bfi = list(options = sparse_groups("bfi.groups"), splits = 20, share = 0.8),
  cancer = list(options = sparse_groups("cancer.groups"), splits = 10, share = 0.5),
  "cancer-student" = list(options = c(sparse_groups("cancer.groups"), "--model", "student"), splits = 10, share = 0.5),
  genes = list(splits = 5, share = 0.5),
  big5 = list(options = sparse_groups("big5.facets"), splits = 2, share = 0.5)
)

# The size of the largest set whose mean chance of being wrong is at most 0.05.
bfdr_count <- function(probability) {
  sum(cumsum(1 - sort(probability, decreasing = TRUE)) / seq_along(probability) <= 0.05)
}

fit_part <- function(rows, options) {
  table <- tempfile(fileext = ".csv")
  write.csv(rows, table, row.names = FALSE)
  output <- tempfile(fileext = ".h5")
  blockggm("fit", table, "--header", options, "--chains", 2, "--threads", 1, "--burn-in", 100,
           "--iterations", 200, output = output)
  output
}

cases <- chosen(cases)
for (k in seq_along(cases)) {
  case <- cases[[k]]
  rows <- read.csv(real_table(sub("-.*", "", names(cases)[k])), check.names = FALSE)
  counts <- sapply(seq_len(case$splits), function(seed) {
    set.seed(seed)
    is_first <- sample(nrow(rows)) <= case$share * nrow(rows)
    fits <- c(fit_part(rows[is_first, ], case$options), fit_part(rows[!is_first, ], case$options))
    blockggm("compare", fits)
    unlink(fits)
    pairs <- function(name) {
      values <- read_result(paste0("summary/", name))
      values[upper.tri(values)]
    }
    findings <- tryCatch(read_result("summary/finding_code"), error = function(none) NULL)
    c(pairs = sum(pairs("edge_differs")),
      unwarned_pairs = if ("inflated-tests" %in% findings) 0 else sum(pairs("edge_differs")),
      blocks = sum(read_result("summary/block_differs")) > 0,
      strengths = sum(read_result("summary/strength_differs")),
      one_graph = bfdr_count(pairs("edge_only_a") + pairs("edge_only_b")),
      intervals = sum(pairs("partial_correlation_difference_lower") > 0 |
                        pairs("partial_correlation_difference_upper") < 0))
  })
  say("%-7s %.0f%% first, of %d splits those with any: %s", names(cases)[k], 100 * case$share, case$splits,
      paste(sprintf("%s %d (mean %.1f)", rownames(counts), rowSums(counts > 0), rowMeans(counts)), collapse = ", "))
}
