# The ways to a result.

blockggm <- function(data, groups = NULL, ..., model = "gaussian", block_prior = "whole",
                     seed = NULL) {
  options <- list(groups = groups, model = model, block_prior = block_prior, ...)
  is_transposed <- isTRUE(options[["transpose"]])
  table <- as_table(data, is_transposed)
  if (!is.null(options[["covariates"]])) {
    options$covariates <- as_covariates(options$covariates, data, is_transposed)
  }
  fitted_result(run_command("fit", with_seed(options, seed), table))
}

blockggm_smooth <- function(curves, groups = NULL, ..., grid = NULL, basis = 40,
                            block_prior = "whole", seed = NULL) {
  options <- list(groups = groups, grid = grid, basis = basis, block_prior = block_prior, ...)
  table <- as_table(curves, TRUE, "curves")
  fitted_result(run_command("smooth", with_seed(options, seed), table))
}

blockggm_load <- function(file, fit = NULL, bfdr = NULL, median = FALSE) {
  path <- as_path(file)
  if (!utils::file_test("-f", path)) {
    if (dir.exists(paste0(path, ".work"))) {
      refuse("the run of ", file, " is unfinished, and only the program can read it",
        code = "bad-file"
      )
    }
    refuse("there is no file ", file, code = "bad-file")
  }
  view <- list(name = file, fit = fit, bfdr = bfdr, median = median)
  new_result(readBin(path, "raw", file.size(path)), view, warns = c("warnings", "doubts"))
}

blockggm_select <- function(x, bfdr = NULL, median = FALSE) {
  file <- file_of(x)
  view <- file$view
  view[c("bfdr", "median")] <- list(bfdr, median)
  new_result(file$image, view, x[["findings"]], warns = NULL)
}

as_findings <- function(findings) {
  field <- function(name) vapply(findings, `[[`, "", name)
  data.frame(level = field("level"), code = field("code"), message = field("message"))
}

fitted_result <- function(answer) new_result(answer$image, list(), as_findings(answer$findings))

# The result keeps its whole HDF5 file as bytes, so saveRDS() and parallel workers lose nothing.
new_result <- function(image, view, findings = as_findings(list()), warns = "warnings") {
  facts <- run_command("describe", view, image = image)
  for (findings_of_kind in facts[warns]) lapply(findings_of_kind, warn_of)
  result <- lapply(facts$arrays, as_labelled)
  is_fit <- facts$kind == "fit"
  if (is_fit) {
    names(result$variable_group) <- rownames(result$graph)
    result$groups <- result$variable_group
    result$doubts <- as_findings(facts$doubts)
    result$findings <- findings
  }
  is_answer <- !is.null(facts[["findings"]])
  if (is_answer) result$findings <- as_findings(facts[["findings"]])
  others <- c("converged", "verdict", "best", "best_command", "kind", "settings")
  structure(
    c(result, facts[intersect(others, names(facts))]),
    file = list(image = image, view = view, paths = facts$paths, brief = facts$brief),
    class = c(
      if (is_fit) "blockggm", if (is_answer) paste0("blockggm_", facts$kind), "blockggm_result"
    )
  )
}
