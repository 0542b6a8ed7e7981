diary <- blockggm_simulate(
  p = 4, subjects = 30, n = 20, day_length = 5, arrows = 0.5, missed = 0.1, shape = 10, seed = 1
)
with_keys <- function(data) {
  brief(data, diary$groups, subject = "subject", day = "day", time = "time", lags = 1)
}
three <- with_keys(diary$data)

test_that("keys may be text and dates, in any order", {
  data <- as.data.frame(diary$data)[rev(seq_len(nrow(diary$data))), ]
  data$subject <- factor(sprintf("p%02d", data$subject))
  data$time <- as.POSIXct("2020-02-27", tz = "UTC") + 86400 * data$day + 10800 * data$time
  data$day <- as.Date("2020-02-27") + data$day
  fit <- with_keys(data)
  expect_identical(fit$networks$temporal$coefficient, three$networks$temporal$coefficient)
  expect_identical(rownames(fit$subject_effect)[1], "p01")
})

test_that("each network has its own exports", {
  expect_named(three$networks, c("between", "temporal"))
  arrows <- three$networks$temporal
  expect_identical(coef(arrows), arrows$coefficient)
  expect_identical(dim(diary$temporal), dim(arrows$graph))
  expect_identical(nrow(as.data.frame(arrows, what = "edges")), 16L)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (network in three$networks) {
    expect_no_error(plot(network))
    expect_no_error(plot(network, "network"))
  }
  skip_if_not_installed("igraph")
  expect_true(igraph::is_directed(as_igraph(arrows)))
  skip_if_not_installed("posterior")
  expect_true("coefficient[x1,x2]" %in% posterior::variables(posterior::as_draws(arrows)))
})
