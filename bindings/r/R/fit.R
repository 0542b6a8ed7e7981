# The ways to a result.

run_on_rows <- function(command, data, options, seed) {
  is_transposed <- isTRUE(options[["transpose"]])
  table <- as_table(data, is_transposed)
  if (!is.null(options[["covariates"]])) {
    options$covariates <- as_covariates(options$covariates, data, is_transposed)
  }
  new_result(run_command(command, with_seed(options, seed), table), list())
}

blockggm <- function(data, groups = NULL, ..., model = "gaussian", block_prior = "whole",
                     seed = NULL) {
  options <- list(groups = groups, model = model, block_prior = block_prior, ...)
  run_on_rows("fit", data, options, seed)
}

blockggm_smooth <- function(curves, groups = NULL, ..., grid = NULL, basis = 40,
                            block_prior = "whole", seed = NULL) {
  options <- list(groups = groups, grid = grid, basis = basis, block_prior = block_prior, ...)
  table <- as_table(curves, TRUE, "curves")
  new_result(run_command("smooth", with_seed(options, seed), table), list())
}

blockggm_load <- function(file, fit = NULL, bfdr = NULL, median = FALSE, least_link = NULL) {
  path <- as_path(file)
  if (!utils::file_test("-f", path)) {
    if (dir.exists(paste0(path, ".work"))) {
      refuse("the run of ", file, " is unfinished, and only the program can read it",
        code = "bad-file"
      )
    }
    refuse("there is no file ", file, code = "bad-file")
  }
  view <- list(name = file, fit = fit, bfdr = bfdr, median = median, least_link = least_link)
  new_result(readBin(path, "raw", file.size(path)), view, warns = c("warnings", "doubts"))
}

blockggm_select <- function(x, bfdr = NULL, median = FALSE, least_link = NULL) {
  file <- file_of(x)
  view <- file$view
  view[c("bfdr", "median", "least_link")] <- list(bfdr, median, least_link)
  new_result(file$image, view, warns = NULL)
}
