test_that("the form of a table changes nothing", {
  cells <- round(10 * made$data)
  cells[c(3, 200)] <- NA
  expected <- brief(cells)$precision_mean
  integers <- array(as.integer(cells), dim(cells))
  expect_identical(brief(integers)$precision_mean, expected)
  expect_identical(brief(setNames(data.frame(integers), colnames(cells)))$precision_mean, expected)
  expect_identical(brief(t(cells), transpose = TRUE)$precision_mean, expected)
  expect_identical(brief(replace(cells, is.na(cells), -999), na = -999)$precision_mean, expected)
  expect_identical(brief(data.frame(id = "a", cells), drop = "id")$precision_mean, expected)
})

test_that("factors count in the order of their levels", {
  codes <- data.frame(a = findInterval(table$x1, -1:0), b = table$x2 > 0, c = seq_len(120) %% 2)
  factors <- transform(codes,
    a = ordered(a, labels = c("low", "mid", "high")), b = factor(b, labels = c("no", "yes"))
  )
  expect_identical(
    brief(factors, model = "copula")$correlation, brief(codes, model = "copula")$correlation
  )
})

test_that("every kind of gap is one in data and in covariates alike", {
  score <- replace(findInterval(table$x1, -1:0) + 1, c(4, 9), NA)
  as_spss <- function(codes, ...) {
    classes <- c("haven_labelled_spss", "haven_labelled", "vctrs_vctr", "double")
    structure(replace(score, c(4, 9), codes), ..., class = classes)
  }
  with_score <- function(column, ...) {
    data <- table[-1]
    data$score <- column
    brief(data, ...)$precision_mean
  }
  adjusted <- function(column) with_score(column, covariates = "score", drop_incomplete = TRUE)
  for (column in list(as_spss(99, na_values = 99), as_spss(8:9, na_range = c(8, Inf)))) {
    expect_identical(with_score(column), with_score(score))
    expect_identical(adjusted(column), adjusted(score))
  }
  expect_identical(with_score(addNA(ordered(score))), with_score(score))
  expect_identical(with_score(addNA(factor(score > 1))), with_score((score > 1) + 1))
  expect_identical(adjusted(addNA(factor(score))), adjusted(factor(score)))
})

test_that("covariates may be columns of a matrix, or a matrix", {
  expected <- brief(table, covariates = "x1")$precision_mean
  expect_identical(brief(made$data, covariates = "x1")$precision_mean, expected)
  apart <- brief(made$data[, -1], covariates = unname(made$data[, 1, drop = FALSE]))
  expect_identical(apart$precision_mean, expected)
  expect_error(brief(table, covariates = data.frame(day = Sys.Date() + 1:120)), "'day'.*Date")
})

test_that("transforms are those done by hand", {
  correlation <- function(...) blockggm_array(brief(...), "data/correlation")
  returns <- correlation(exp(made$data), log = TRUE, difference = TRUE, select = "x*")
  expect_equal(returns, cor(diff(made$data)))
  halves <- list(c("x1", "x2", "x3"), "x4,x5,x6")
  expect_equal(
    correlation(exp(made$data + seq_len(120) %% 7), composition = halves),
    correlation(exp(made$data), composition = halves)
  )
})

test_that("answers in words count by their levels", {
  levels <- c("low", "mid", "high")
  codes <- as.data.frame(lapply(table, function(x) findInterval(x, -1:0) + 1))
  codes$x1[3] <- NA
  words <- transform(codes, x1 = levels[x1], x2 = factor(levels[x2]))
  expect_identical(brief(words, levels = levels)$precision_mean, brief(codes)$precision_mean)
  expect_error(brief(words, levels = levels[-2]), "'mid', which is none of the levels")
})

test_that("a long table is its wide one", {
  long <- data.frame(id = paste0("s", 1:120), stack(table))
  people <- data.frame(age = sin(1:120), row.names = long$id[1:120])
  reversed <- people[120:1, , drop = FALSE]
  widened <- brief(long, long = c("id", "ind", "values"), covariates = reversed)
  expect_identical(widened$precision_mean, brief(table, covariates = people)$precision_mean)
})

test_that("the table is not copied", {
  cells <- matrix(rnorm(1.6e6), ncol = 8)
  for (data in list(cells, as.data.frame(cells))) {
    before <- gc(reset = TRUE)["Vcells", "used"]
    brief(data)
    expect_lt(gc()["Vcells", "max used"] - before, length(cells) / 4)
  }
})

test_that("groups come in many forms", {
  labels <- c(x1 = "a", x2 = "b", x3 = "a", x4 = "b", x5 = "c", x6 = "d")
  forms <- list(
    unname(labels), factor(unname(labels)), rev(labels), as.list(labels),
    list(d = "x6", c = 5, a = c("x1", "x3"), b = c(2, 4)),
    data.frame(group = factor(rev(labels)), variable = rev(names(labels)))
  )
  for (groups in forms) expect_identical(brief(table, groups)$groups, labels)
  expect_identical(unique(brief(table, list(1:4, 5:6))$groups), c("g1", "g2"))
  expect_identical(unique(brief(table, c(7, 7, 7, 8, 8, 8))$groups), c("7", "8"))
})

test_that("rules settle groups that are no partition", {
  sets <- list(a = c("x1", "x2", "x3"), b = c("x3", "x4"))
  expect_error(brief(table, sets), "`unlisted = \"drop\"`", fixed = TRUE)
  fit <- brief(table, sets, unlisted = "drop", overlap = "smallest")
  expect_identical(fit$groups, c(x1 = "a", x2 = "a", x3 = "b", x4 = "b"))
})

test_that("a doubt stands beside the verdict", {
  coded <- transform(table, x2 = replace(x2, 1:4, 9999))
  expect_warning(fit <- blockggm(coded, seed = 1, threads = 1), "`na = 9999`")
  expect_identical(fit$doubts$code, "missing-code")
  expect_output(print(fit), "IN DOUBT")
  expect_warning(blockggm_load(blockggm_save(fit, tempfile())), class = "blockggm_warning")
  expect_identical(nrow(brief(coded, na = c(x2 = 9999))$doubts), 0L)
  expect_identical(brief(coded, na = c(x1 = 9999))$doubts$code, "missing-code")
})

test_that("names in any encoding are kept", {
  names <- c(iconv("gr\u00f6\u00dfe", "UTF-8", "latin1"), "\u4f53\u91cd", "a b", "a,b", "`", "%s")
  fit <- brief(setNames(table, names), setNames(list(names[1:3], names[4:6]), c("\u00e4", "b")))
  loaded <- quietly(blockggm_load(blockggm_save(fit, tempfile())))
  expect_identical(dimnames(loaded$edge_probability), list(names, names))
  expect_identical(rownames(loaded$block_probability), c("\u00e4", "b"))
})

test_that("a bad table is refused", {
  refused <- function(data, message) expect_error(blockggm(data), message, class = "blockggm_error")
  refused(NULL, "class NULL")
  refused("data.csv", "read.csv")
  refused(1:10, "data frame or a matrix")
  refused(sum, "class function")
  refused(array(0, c(3, 3, 3)), "class array")
  refused(matrix("a", 3, 3), "type character")
  refused(matrix(list(), 3, 3), "type list")
  refused(made$data * 1i, "type complex")
  refused(data.frame(), "empty")
  refused(table[0, ], "empty")
  refused(table[1, ], "at least 2")
  refused(table[1], "two or more")
  refused(transform(table, x2 = 1), "'x2' is constant.*`drop`")
  refused(transform(table, x2 = NA), "'x2' is empty")
  refused(transform(table, x2 = replace(x2, 5, Inf)), "'x2' is infinite in row 5")
  refused(transform(table, id = "a"), "'id' is not numeric: it holds text")
  refused(transform(table, day = Sys.Date()), "class Date")
  refused(iris, "'Species'.*no order")
  refused(replace(table, "x2", list(made$data)), "several values")
  refused(setNames(table, c("a", "a", "b", "c", "d", "e")), "repeated: 'a'")
})

test_that("a bad option is refused in R's terms", {
  refused <- function(message, ...) {
    expect_error(blockggm(table, ...), message, fixed = TRUE, class = "blockggm_error")
  }
  refused("no argument 'burnin'", burnin = 3)
  refused("by its name", pairs, 3)
  refused("`chains` is given twice", chains = 1, chains = 2)
  refused("`chains` must be a whole number", chains = NA)
  refused("`chains` must be a whole number", chains = 1:2)
  refused("`chains` must be a whole number", chains = integer())
  refused("`chains` cannot be of the class function", chains = sum)
  refused("`chains` cannot be of the class environment", chains = globalenv())
  refused("`seed` must be", seed = -1)
  refused("`max_iterations` goes with `target_mcse`", iterations = 5, max_iterations = 9)
  refused("`group_size = 4` does not divide", group_size = 4)
  refused("6 variables, but 3 labels", groups = 1:3)
  refused("'x6'", groups = c(pairs[-6], NA))
  refused("no variable 0", groups = list(a = 0:5))
  refused("`theta` is 2 by 2", theta = diag(2))
})

test_that("findings are warnings with their facts", {
  binary <- transform(table, x1 = x1 > 0)
  found <- tryCatch(blockggm(binary, iterations = 1e9), blockggm_warning = identity)
  expect_match(conditionMessage(found), "`model = \"copula\"`", fixed = TRUE)
  expect_identical(found[c("code", "variables")], list(code = "discrete-column", variables = "x1"))
  expect_warning(fit <- blockggm(table, iterations = 5, threads = 1), "`iterations = ",
    class = "blockggm_convergence_warning"
  )
  expect_output(print(fit), "NOT converged")
})

test_that("a long data frame is told and widened", {
  long <- data.frame(day = 1:120, item = rep(names(table), each = 120), value = unlist(table))
  expect_error(brief(long), "a row for each pair of 'day' and 'item'")
  expect_true("long-table" %in% brief(long, drop = "item")$findings$code)
  widened <- brief(long, long = c("day", "item", "value"))
  expect_identical(widened$precision_mean, brief(table)$precision_mean)
})

test_that("codes that are no answer are doubted until they are missing", {
  codes <- as.data.frame(lapply(table, function(x) ceiling(rank(x) / 30)))
  codes$x2[seq(1, 120, 7)] <- 5
  expected <- brief(transform(codes, x2 = replace(x2, x2 == 5, NA)))$precision_mean
  words <- c("never", "rarely", "often", "always", "Don't know")
  labelled <- worded <- codes
  labelled$x2 <- structure(codes$x2, labels = setNames(1:5, words), class = "haven_labelled")
  worded$x2 <- ordered(words[codes$x2], words)
  for (case in list(list(labelled, list(x2 = 5)), list(worded, "Don't know"))) {
    expect_true("labelled-code" %in% brief(case[[1]])$findings$code)
    settled <- brief(case[[1]], na = case[[2]])
    expect_false("labelled-code" %in% settled$findings$code)
    expect_identical(settled$precision_mean, expected)
  }
})
