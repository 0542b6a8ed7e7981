# What a result offers besides its arrays and plots.

file_of <- function(x) {
  if (!inherits(x, "blockggm_result") || !is.raw(attr(x, "file")$image)) {
    refuse("`x` must be a result of blockggm(), blockggm_smooth() or blockggm_load()")
  }
  attr(x, "file")
}

check_fit <- function(x) {
  file_of(x)
  if (!inherits(x, "blockggm")) refuse("`x` must be one fit, and this result is not")
}

ask <- function(x, command, ...) {
  file <- file_of(x)
  run_command(command, c(file$view, list(...)), image = file$image)
}

print.blockggm_result <- function(x, ...) {
  findings <- if (inherits(x, "blockggm")) x$findings[x$findings$level != "doubt", ]
  level <- sub("^(.)", "\\U\\1", findings$level, perl = TRUE)
  writeLines(strwrap(sprintf("%s: %s", level, findings$message), 100, exdent = 2))
  cat(file_of(x)$brief)
  invisible(x)
}

summary.blockggm_result <- function(object, ...) {
  summary <- list(text = ask(object, "summary"), converged = object[["converged"]])
  if (inherits(object, "blockggm")) {
    summary$blocks <- as.data.frame(object, what = "blocks")
    summary$traces <- object[["trace_diagnostics"]]
  }
  structure(summary, class = "summary.blockggm")
}

print.summary.blockggm <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

as.data.frame.blockggm_result <- function(x, row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ..., what = NULL) {
  of_fit <- c("edges", "blocks", "nodes", "effects")
  what <- match.arg(what, if (x$kind == "study") "scores" else of_fit)
  data.frame(ask(x, "listing", what = what), row.names = row.names)
}

coef.blockggm <- function(object, type = c("partial_correlation", "precision", "covariance"),
                          selected = FALSE, ...) {
  type <- match.arg(type)
  if (selected && type != "partial_correlation") {
    refuse("`selected` goes only with partial correlations", code = "bad-setting")
  }
  switch(type,
    partial_correlation = object$partial_correlation * if (selected) object$graph else 1,
    precision = object$precision_mean,
    covariance = as_labelled(ask(object, "covariance"))
  )
}

blockggm_array <- function(x, path = NULL) {
  if (is.null(path)) file_of(x)$paths else as_labelled(ask(x, "array", path = path))
}

blockggm_save <- function(x, file) {
  ask(x, "save", path = as_path(file))
  invisible(file)
}

blockggm_report <- function(x, file) {
  ask(x, "report", path = as_path(file))
  invisible(file)
}
