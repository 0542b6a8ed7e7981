test_that("a fit finds the true graph", {
  large <- blockggm_simulate(p = 8, n = 2000, theta = 0.5, seed = 2)
  fit <- blockggm(large$data, large$groups, seed = 1, threads = 1)
  expect_true(fit$converged)
  expect_identical(blockggm_select(fit, median = TRUE)$graph, large$graph)
})

test_that("print, summary and coef show the fit", {
  expect_output(print(fitted), "6 variables in 3 groups.*Verdict: converged")
  expect_output(print(summary(fitted)), "within a.*R-hat")
  blocks <- summary(fitted)$blocks
  expect_identical(blocks$probability, fitted$block_probability[cbind(blocks$from, blocks$to)])
  expect_identical(coef(fitted), fitted$partial_correlation)
  expect_identical(coef(fitted, selected = TRUE) != 0, fitted$graph == 1)
  expect_equal(coef(fitted, "covariance"), cov(table), tolerance = 0.2)
})

test_that("a fit survives saveRDS() and its own file", {
  saveRDS(fitted, file <- tempfile())
  loaded <- blockggm_load(blockggm_save(readRDS(file), file))
  kept <- setdiff(names(fitted), "findings")
  expect_identical(unclass(loaded)[kept], unclass(fitted)[kept])
  expect_match(readLines(blockggm_report(loaded, tempfile()), warn = FALSE), "<svg", all = FALSE)
  expect_error(blockggm_load(tempfile()), "no file")
  expect_error(blockggm_save(table, file), "must be a result")
})

test_that("every plot draws, and leaves the device as it was", {
  pdf(NULL)
  on.exit(dev.off())
  dev.control("enable")
  curves <- blockggm_simulate(p = 6, n = 20, curve_points = 15, seed = 1)$data
  smooth <- quietly(blockggm_smooth(curves, basis = 6, iterations = 9, burn_in = 5, threads = 1))
  before <- par("mar", "mfrow", "xpd", "cex")
  for (fit in list(fitted, brief(table, theta = matrix(0, 6, 6)), smooth)) {
    for (type in c("blocks", "edges", "network", "traces", if (identical(fit, smooth)) "curves")) {
      expect_silent(plot(fit, type))
      expect_gt(length(recordPlot()[[1]]), 5)
    }
  }
  expect_identical(par("mar", "mfrow", "xpd", "cex"), before)
  expect_error(plot(fitted, "curves"), "blockggm_smooth")
})

test_that("igraph gets the selected graph", {
  skip_if_not_installed("igraph")
  graph <- igraph::as.igraph(fitted)
  expect_identical(igraph::V(graph)$group, pairs)
  cells <- igraph::as_adjacency_matrix(graph, attr = "partial_correlation", sparse = FALSE)
  expect_equal(cells, coef(fitted, selected = TRUE))
  blocks <- as_igraph(fitted, "groups")
  expect_equal(igraph::ecount(blocks), sum(as.data.frame(fitted, what = "blocks")$selected))
  expect_equal(igraph::ecount(as_igraph(brief(table, theta = matrix(0, 6, 6)))), 0)
})

test_that("qgraph gets the partial correlations and the groups", {
  skip_if_not_installed("qgraph")
  graph <- as_qgraph(fitted, layout = "circle")
  expect_equal(qgraph::getWmat(graph), coef(fitted, selected = TRUE), ignore_attr = TRUE)
  expect_identical(names(graph$graphAttributes$Graph$groups), c("a", "b", "c"))
})

test_that("posterior gets the draws, by chain", {
  skip_if_not_installed("posterior")
  draws <- posterior::as_draws_df(fitted)
  stored <- blockggm_array(fitted, "posterior/precision")
  expect_equal(draws[["precision[x1,x2]"]][draws$.chain == 3], unname(stored[3, , "x1", "x2"]))
  traces <- posterior::summarise_draws(posterior::as_draws(fitted, what = "traces"), "rhat")
  expect_equal(
    as.numeric(traces$rhat[traces$variable == "log_likelihood"]),
    fitted$trace_diagnostics["log_likelihood", "rhat"],
    tolerance = 1e-6
  )
  weighted <- brief(table, sampler = "birth-death")
  expect_equal(
    weights(posterior::as_draws(weighted), normalize = FALSE),
    as.vector(t(blockggm_array(weighted, "posterior/weight")))
  )
})

test_that("the manual's examples run", {
  source <- Sys.getenv("BLOCKGGM_SOURCE")
  skip_if(source == "", "BLOCKGGM_SOURCE is not set")
  lines <- readLines(file.path(source, "docs", "guide", "r.md"))
  code <- lines[cumsum(startsWith(lines, "```")) %% 2 == 1 & lines != "```r"]
  folder <- setwd(tempdir())
  on.exit(setwd(folder))
  pdf(NULL)
  on.exit(dev.off(), add = TRUE)
  eval(parse(text = code))
  expect_true(fit$converged && sparse$converged && from_matrix$converged)
})

test_that("sparse blocks show the sizes of their links", {
  made <- blockggm_simulate(p = 6, group_size = 2, n = 300, seed = 2)
  fit <- blockggm(made$data, made$groups,
    block_prior = "sparse", iterations = 2000, seed = 1, threads = 1, quiet = TRUE
  )
  expect_gt(max(fit$block_exceedance), 0.5)
  expect_lt(max(blockggm_select(fit, least_link = 0.99)$block_exceedance), 0.5)
  expect_true("correlation_lower" %in% names(as.data.frame(fit, what = "blocks")))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(fit))
})
