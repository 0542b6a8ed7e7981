small <- list(shapes = c(5, 20), folds = 3, iterations = 20, seed = 4)
assess <- function(...) quietly(do.call(blockggm_assess, c(list(...), small)))

test_that("an assessment ranks its settings, and its command fits the best", {
  found <- assess(table, pairs, threads = 1)
  expect_s3_class(found, "blockggm_assessment")
  scores <- as.data.frame(found)
  expect_true(scores$good[scores$setting == found$best])
  expect_identical(scores$score, sort(unname(found$score), decreasing = TRUE))
  expect_identical(rownames(found$edge_survives), names(table))
  expect_type(as.data.frame(found, what = "blocks")$survives, "logical")
  expect_output(print(found), "The best setting is")
  best <- quietly(eval(str2lang(found$best_command), list(data = table, groups = pairs)))
  expect_equal(best$settings$inverse_scale, found$inverse_scale[[found$best]])
})

test_that("an assessment has the program's bits", {
  gaps <- blockggm_simulate(p = 6, n = 60, missing = 0.1, tails = 4, seed = 5)$data
  options <- list(group_size = 3, model = "student", structures = c("sparse", "none"))
  file <- tempfile(fileext = ".h5")
  program(c("assess", write_exactly(gaps)), c(options, small, output = file))
  theirs <- quietly(blockggm_load(file))
  ours <- do.call(assess, c(list(gaps, threads = 2), options))
  expect_identical(ours$row_score, theirs$row_score)
  expect_identical(as.data.frame(ours, what = "edges"), as.data.frame(theirs, what = "edges"))
})

test_that("an assessment takes the copula, covariates and numbers of factors", {
  found <- assess(table, model = "copula", covariates = "x1", factors = c(0, 1))
  expect_identical(rownames(found$edge_survives), names(table)[-1])
  expect_setequal(as.data.frame(found)$mean_factors, c(0, 1))
  best <- sub(")$", ", iterations = 20)", found$best_command)
  fit <- quietly(eval(str2lang(best), list(data = table, covariates = "x1")))
  expect_identical(rownames(fit$covariate_effect), "x1")
  expect_error(assess(table, factors = "many"), "or auto", class = "blockggm_error")
})
