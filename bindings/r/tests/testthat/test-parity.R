short <- list(seed = 7, chains = 3, burn_in = 40, iterations = 100, max_draws = 20, threads = 2)

expect_programs_bits <- function(command, ours, cells, options) {
  file <- tempfile(fileext = ".h5")
  program(c(command, write_exactly(cells)), c(options, output = file))
  theirs <- quietly(blockggm_load(file))
  ours <- quietly(do.call(ours, c(list(cells), options)))
  expect_identical(blockggm_array(ours), blockggm_array(theirs))
  paths <- blockggm_array(ours)
  for (path in paths[!grepl("/(finding|doubt_message)", paths)]) {
    expect_identical(blockggm_array(ours, path), blockggm_array(theirs, path), label = path)
  }
  # The program also has a note on the file that it read.
  found <- function(fit) {
    sort(setdiff(paste(fit$findings$level, fit$findings$code), "note table-read"))
  }
  expect_identical(found(ours), found(theirs))
}

test_that("every model gives the program's bits", {
  gaps <- blockggm_simulate(p = 6, n = 90, missing = 0.1, tails = 4, seed = 5)$data
  expect_programs_bits("fit", blockggm, made$data, list(seed = 1, threads = 1))
  expect_programs_bits("fit", blockggm, gaps, c(short, group_size = 3, block_prior = "sparse"))
  expect_programs_bits("fit", blockggm, gaps, c(short, group_size = 2, model = "student"))
  expect_programs_bits("fit", blockggm, gaps, c(short, model = "copula", theta = 0.3))
  expect_programs_bits("fit", blockggm, made$data, c(short, sampler = "bdrj", no_scale = TRUE))
  expect_programs_bits("fit", blockggm, exp(made$data), c(short, clr = TRUE, most_variable = 5))
  expect_programs_bits("fit", blockggm, cov(made$data), c(short, covariance = TRUE, n = 120))
})

test_that("a table that is large enough for the vector kernels gives the program's bits", {
  wide <- blockggm_simulate(p = 70, n = 100, theta = 0.1, seed = 2)$data
  options <- list(seed = 1, chains = 1, burn_in = 5, iterations = 5, threads = 2)
  expect_programs_bits("fit", blockggm, wide, c(options, group_size = 5))
  expect_programs_bits("fit", blockggm, wide, options)
})

test_that("curves give the program's bits", {
  curves <- blockggm_simulate(p = 6, n = 30, curve_points = 20, seed = 1)$data
  colnames(curves) <- paste0("s_", 1:20)
  options <- c(short, basis = 6, group_intervals = "low=1-8")
  expect_programs_bits("smooth", blockggm_smooth, curves, options)
})

test_that("G-Wishart draws are the program's", {
  ring <- toeplitz(c(0, 1, 0, 0, 1))
  colnames(ring) <- letters[1:5]
  file <- tempfile(fileext = ".h5")
  printed <- program("gwishart", list(
    graph = write_exactly(ring), draws = 4, seed = 2, log_constant = TRUE, output = file
  ))
  theirs <- blockggm_array(blockggm_load(file), "draws/precision")
  expect_identical(unname(blockggm_gwishart(ring, 4, seed = 2)), unname(aperm(theirs, c(2, 3, 1))))
  constant <- blockggm_log_constant(ring, seed = 2)[["value"]]
  expect_match(printed, sprintf("%.10g", constant), fixed = TRUE, all = FALSE)
})

test_that("the program reads a saved fit", {
  file <- blockggm_save(fitted, tempfile(fileext = ".h5"))
  theirs <- read.csv(text = program(c("summary", file, "--edges")))
  for (flag in c("selected", "under_half")) theirs[[flag]] <- theirs[[flag]] == 1
  expect_equal(as.data.frame(fitted), theirs, tolerance = 1e-5)
})
