made <- blockggm_simulate(p = 6, n = 120, theta = 0.5, seed = 3)
table <- as.data.frame(made$data)
pairs <- rep(c("a", "b", "c"), each = 2)
fitted <- blockggm(table, pairs, seed = 1, threads = 1)

quietly <- function(code) suppressWarnings(code, classes = "blockggm_warning")

# With chains that are too short to mean anything.
brief <- function(..., seed = 1) {
  quietly(blockggm(..., chains = 2, burn_in = 20, iterations = 40, threads = 1, seed = seed))
}

# Runs the program with these options, and returns what it prints.
program <- function(words, options = list()) {
  skip_if_not(file.exists(Sys.getenv("BLOCKGGM_PROGRAM")), "BLOCKGGM_PROGRAM names no program")
  values <- vapply(options, function(x) if (isTRUE(x)) "" else paste(x, collapse = ","), "")
  flags <- sprintf("--%s %s", gsub("_", "-", names(options)), values)
  printed <- system2(Sys.getenv("BLOCKGGM_PROGRAM"), c(words, flags), stdout = TRUE, stderr = FALSE)
  expect_null(attr(printed, "status"))
  printed
}

write_exactly <- function(cells) {
  file <- tempfile(fileext = ".csv")
  rows <- apply(matrix(sprintf("%.17g", cells), nrow(cells)), 1, paste, collapse = ",")
  writeLines(c(paste(colnames(cells), collapse = ","), rows), file)
  file
}
