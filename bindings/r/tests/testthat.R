library(testthat)
library(blockggm)

test_check("blockggm")
