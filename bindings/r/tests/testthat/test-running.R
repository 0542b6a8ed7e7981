test_that("set.seed() decides the default seed", {
  fit_after <- function(seed) {
    set.seed(seed)
    brief(table, seed = NULL)
  }
  first <- fit_after(1)
  expect_identical(fit_after(1)$precision_mean, first$precision_mean)
  expect_false(identical(fit_after(2)$precision_mean, first$precision_mean))
  expect_identical(brief(table, seed = first$settings$seed)$precision_mean, first$precision_mean)
})

test_that("a seed that is given leaves R's generator alone", {
  set.seed(1)
  before <- .Random.seed
  brief(table)
  expect_identical(.Random.seed, before)
})

test_that("an interrupt ends a fit that shows its progress, and leaves R sound", {
  system(sprintf("(sleep 3; kill -INT %d)", Sys.getpid()), wait = FALSE)
  shown <- capture.output(type = "message", {
    ended <- tryCatch(blockggm(table, iterations = 1e9, threads = 2), interrupt = class)
  })
  expect_identical(ended, c("interrupt", "condition"))
  expect_match(shown, "0%", all = FALSE)
  expect_identical(blockggm(table, pairs, seed = 1, threads = 2)$graph, fitted$graph)
})

test_that("hdf5r reads a saved fit, and still reports its own errors", {
  skip_if_not_installed("hdf5r")
  file <- hdf5r::H5File$new(blockggm_save(fitted, tempfile()), mode = "r")
  on.exit(file$close_all())
  absent <- function() tryCatch(hdf5r::H5File$new("DESCRIPTION/x", "r"), error = conditionMessage)
  before <- absent()
  expect_error(blockggm_load(write_exactly(made$data)), "not HDF5", class = "blockggm_error")
  expect_identical(file[["summary/precision_mean"]]$read(), unname(fitted$precision_mean))
  expect_identical(absent(), before)
  expect_error(file$link_delete("summary"), "HDF5-API Errors")
})
