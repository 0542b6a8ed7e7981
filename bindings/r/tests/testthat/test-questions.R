test_that("covariates by name or as a table give the effects of least squares", {
  set.seed(1)
  people <- data.frame(age = rnorm(120, 50, 10), site = factor(rep(c("a", "b", "c"), 40)))
  named <- brief(cbind(table, people), covariates = c("age", "site"))
  expected <- coef(lm(as.matrix(table) ~ age + site, people))[-1, ]
  expect_equal(named$covariate_effect, expected, ignore_attr = TRUE)
  expect_equal(nrow(as.data.frame(named, what = "effects")), 18)

  rownames(people) <- rownames(table) <- paste("person", 1:120)
  matched <- brief(table, covariates = people[120:1, ])
  expect_identical(matched$edge_probability, named$edge_probability)
  expect_error(brief(table, covariates = people[-1, ]), "no row for 1 of the 120")
  expect_error(brief(table, covariates = "height"), "no column 'height'")
  people$age[3] <- NA
  expect_error(brief(table, covariates = people), "`drop_incomplete = TRUE`")
})

test_that("centralities are those of qgraph on the same matrix", {
  skip_if_not_installed("qgraph")
  # With one iteration of one chain, the posterior means are those of one matrix.
  fit <- quietly(blockggm(table, pairs, chains = 1, burn_in = 50, iterations = 1, seed = 1))
  partial <- fit$partial_correlation - diag(6)
  expect_gt(sum(partial != 0), 8)
  nodes <- as.data.frame(fit, what = "nodes")
  theirs <- function(weights) qgraph::centrality(weights, R2 = TRUE)
  expect_equal(nodes$strength, theirs(partial)$OutDegree, ignore_attr = TRUE)
  expect_equal(nodes$expected_influence, theirs(partial)$OutExpectedInfluence, ignore_attr = TRUE)
  expect_equal(nodes$predictability, theirs(partial)$R2, ignore_attr = TRUE)
  expect_equal(nodes$degree, qgraph::centrality(partial, alpha = 0)$OutDegree, ignore_attr = TRUE)
  between <- partial * outer(pairs, pairs, "!=")
  expect_equal(nodes$bridge_strength, qgraph::centrality(between)$OutDegree, ignore_attr = TRUE)
})

test_that("learnt groups carry the variables' names", {
  fit <- brief(table, pairs, learn_groups = "contiguous")
  expect_identical(dimnames(fit$coclustering), dimnames(fit$graph))
  expect_identical(rownames(fit$block_probability), unique(unname(fit$groups)))
  expect_output(print(fit), "adjusted\\sRand\\sindex")
})
