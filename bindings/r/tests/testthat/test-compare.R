changed <- table[61:120, ]
changed$x1 <- changed$x1 + 3 * sd(changed$x1) * scale(changed$x6)[, 1]
one <- brief(table[1:60, ], pairs)
other <- brief(rev(changed), rev(pairs))

test_that("a comparison has the user's names, and finds a planted difference", {
  found <- quietly(blockggm_compare(one, other))
  expect_s3_class(found, "blockggm_comparison")
  expect_identical(
    found$partial_correlation_difference,
    other$partial_correlation[names(table), names(table)] - one$partial_correlation
  )
  expect_equal(found$edge_differs["x1", "x6"], 1)
  edges <- as.data.frame(found)
  expect_true(edges$differs[edges$from == "x1" & edges$to == "x6"])
  expect_setequal(as.data.frame(found, what = "nodes")$variable, names(table))
  expect_output(print(found), "smaller sample finds fewer")
})

test_that("a comparison warns of its fits, and refuses those that do not match", {
  rough <- quietly(blockggm(changed, pairs, burn_in = 2, iterations = 12, threads = 1, seed = 1))
  quietly(expect_warning(blockggm_compare(fitted, rough), "second fit has not converged"))
  expect_error(blockggm_compare(one, brief(changed[-2])), "only the first fit has 'x2'")
  expect_error(blockggm_compare(one, table), class = "blockggm_error")
})

test_that("a comparison has the program's bits", {
  files <- replicate(3, tempfile(fileext = ".h5"))
  program(
    c("compare", blockggm_save(one, files[1]), blockggm_save(other, files[2])),
    list(output = files[3])
  )
  theirs <- quietly(blockggm_load(files[3]))
  ours <- quietly(blockggm_compare(one, other))
  expect_identical(as.data.frame(ours), as.data.frame(theirs))
  expect_identical(ours$strength_difference_upper, theirs$strength_difference_upper)
})
