# What each move of the collapsed sampler is worth, from chains with that move switched off. It needs
# the target move_benchmark, built beside the program. $MOVES, such as "swap,clique", keeps it to those,
# and $TIMES multiplies the number of chains.
#
# A cost is the variance of the blocks' probabilities between chains from dispersed starts, times the
# CPU seconds of a chain with its burn-in. "Mean" is over the blocks, and "worst" over the five largest.
# Each is printed as a multiple of the cost with every move, which is run twice to show the noise.
# A move pays on a table if, without it, the mean cost is 1.3 times both of those runs', or the worst
# is twice theirs, or two chains differ by over 0.5 on a block where they do in neither run.

driver <- file.path(dirname(program), "move_benchmark")
moves <- strsplit(Sys.getenv("MOVES"), ",")[[1]]
least_variance <- 1e-6  # So that only time counts where every block is certain.

of_rows <- function(rows, groups) {
  rows <- scale(na.omit(rows))
  list(scatter = crossprod(rows), n = nrow(rows) - 1, groups = groups, theta = 0)
}
real <- function(name, groups = paste0(name, ".groups")) {
  rows <- read.csv(real_table(name), check.names = FALSE)
  if (is.null(groups)) return(of_rows(rows, seq_along(rows)))
  groups <- read.csv(real_file(paste0(groups, ".csv")))
  of_rows(rows[groups$variable], as.integer(factor(groups$group)))
}
authors <- function(experiment, set) {
  scatter <- read_matrix(file.path(data_dir, experiment, paste0(set, ".scatter.csv")))
  list(scatter = scatter, n = 500, groups = rep(seq_len(nrow(scatter) / 2), each = 2), theta = 0.5,
       reference = file.path(data_dir, "reference", paste0(experiment, "-", set, ".blocks.csv")))
}
# Two sets as one problem, since none alone is too large for a frame.
joined <- function(a, b) {
  zeros <- matrix(0, nrow(a$scatter), nrow(b$scatter))
  list(scatter = rbind(cbind(a$scatter, zeros), cbind(t(zeros), b$scatter)), n = a$n,
       groups = c(a$groups, max(a$groups) + b$groups), theta = a$theta)
}
purees <- function(sizes) {
  scatter <- read_matrix(file.path(data_dir, "purees", "coefficients.scatter.csv"))
  list(scatter = 350 * cov2cor(scatter), n = 350, groups = rep(seq_along(sizes), sizes), theta = 0.25)
}
spectra <- function() {
  rows <- read.csv(file.path(data_dir, "purees", "spectra.csv"), row.names = 1)
  of_rows(rows[seq(1, by = 3, length.out = 78)], rep(1:39, each = 2))
}

# The data, the kind of blocks, and the chains, burn-in and iterations.
cases <- alist(
  "set1-01" = list(authors("experiment1", "01"), "whole", 8, 200, 600),
  "set1-12" = list(authors("experiment1", "12"), "whole", 8, 200, 600),
  "set2-01" = list(authors("experiment2", "01"), "whole", 8, 200, 1000),
  "joined" = list(joined(authors("experiment1", "01"), authors("experiment1", "12")), "whole", 4, 200, 400),
  "joined-sparse" = list(joined(authors("experiment1", "01"), authors("experiment1", "12")), "sparse", 4, 200, 400),
  "purees" = list(purees(c(4, 2, 3, 4, 5, 4, 6, 5, 7)), "whole", 4, 200, 400),
  "purees-tens" = list(purees(rep(10, 4)), "whole", 4, 200, 400),
  "spectra-pairs" = list(spectra(), "whole", 4, 100, 200),
  "bfi-whole" = list(real("bfi"), "whole", 8, 200, 600),
  "cancer-whole" = list(real("cancer"), "whole", 8, 200, 600),
  "funds-whole" = list(real("funds"), "whole", 4, 100, 200),
  "brca-whole" = list(real("brca", "rppa.groups"), "whole", 4, 100, 200),
  "big5-whole" = list(real("big5", "big5.facets"), "whole", 4, 100, 100),
  "set1-01-sparse" = list(authors("experiment1", "01"), "sparse", 4, 200, 400),
  "set2-01-sparse" = list(authors("experiment2", "01"), "sparse", 8, 200, 600),
  "bfi" = list(real("bfi"), "sparse", 8, 200, 600),
  "cancer" = list(real("cancer"), "sparse", 4, 200, 400),
  "funds" = list(real("funds"), "sparse", 4, 200, 300),
  "brca" = list(real("brca", "rppa.groups"), "sparse", 4, 200, 400),
  "big5" = list(real("big5", "big5.facets"), "sparse", 4, 100, 150),
  "cancer-edges" = list(real("cancer", NULL), "whole", 4, 200, 500),
  "genes-edges" = list(real("genes", NULL), "whole", 8, 200, 500)
)

measures <- function(chains, reference) {
  probability <- as.matrix(chains[-(1:2)])
  variance <- sort(apply(probability, 2, var), decreasing = TRUE) + least_variance
  seconds <- mean(chains[[2]])
  c(seconds = seconds, mean = mean(variance) * seconds, worst = mean(head(variance, 5)) * seconds,
    gap = max(apply(probability, 2, function(block) diff(range(block)))),
    error = if (is.null(reference)) NA else sqrt(mean(sweep(probability, 2, reference)^2)))
}

for (name in names(chosen(cases))) {
  case <- eval(cases[[name]])
  data <- case[[1]]
  case[[3]] <- case[[3]] * as.integer(Sys.getenv("TIMES", "1"))
  input <- c(unlist(case[3:5]), case[[2]], data$theta, data$n, length(data$groups), data$groups, data$scatter)
  chains <- read.table(text = system2(driver, moves, input = input, stdout = TRUE))
  reference <- NULL
  if (case[[2]] == "whole" && !is.null(data$reference) && file.exists(data$reference)) {
    reference <- read_matrix(data$reference)
    reference <- reference[lower.tri(reference, diag = TRUE)]
  }
  table <- sapply(split(chains, factor(chains[[1]], unique(chains[[1]]))), measures, reference)
  usual <- rowMeans(table[, 1:2])
  most <- pmax(table[, 1], table[, 2])
  for (off in colnames(table)) {
    own <- table[, off]
    pays <- own[["mean"]] >= 1.3 * most[["mean"]] || own[["worst"]] >= 2 * most[["worst"]] ||
      (own[["gap"]] > 0.5 && most[["gap"]] <= 0.5)
    say("%-15s off: %-16s %5.2f s, mean %7.2f, worst %7.2f, gap %.2f, from the reference %.4f%s", name, off,
        own[["seconds"]], own[["mean"]] / usual[["mean"]], own[["worst"]] / usual[["worst"]], own[["gap"]],
        own[["error"]], if (pays) ": pays" else "")
  }
}
