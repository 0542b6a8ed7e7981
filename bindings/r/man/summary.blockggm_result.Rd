\name{summary.blockggm_result}
\alias{summary.blockggm_result}
\alias{print.blockggm_result}
\alias{print.summary.blockggm}
\alias{as.data.frame.blockggm_result}
\alias{coef.blockggm}
\alias{blockggm_select}
\alias{blockggm_array}
\title{Summaries, Tables and Arrays of a Result}
\description{
\code{print} shows the selected graph and the verdict, and \code{summary} adds the blocks and the
traces. \code{blockggm_select} selects the graph anew, without sampling again.
}
\usage{
\method{summary}{blockggm_result}(object, ...)
\method{print}{blockggm_result}(x, ...)
\method{as.data.frame}{blockggm_result}(x, row.names = NULL, optional = FALSE, ...,
              what = NULL)
\method{coef}{blockggm}(object, type = c("partial_correlation", "precision", "covariance"),
     selected = FALSE, ...)
blockggm_select(x, bfdr = NULL, median = FALSE, least_link = NULL)
blockggm_array(x, path = NULL)
}
\arguments{
\item{object, x}{A result of \code{\link{blockggm}}, \code{\link{blockggm_smooth}} or
  \code{\link{blockggm_load}}.}
\item{row.names}{The data frame's row names.}
\item{optional, \dots}{Not used.}
\item{what}{\code{"edges"}, the default, \code{"blocks"}, \code{"nodes"} for each variable's
  centralities, or \code{"effects"} for those of the covariates. A study has only \code{"scores"}.}
\item{type}{The matrix whose posterior mean is wanted. That of the covariance is over the stored
  draws.}
\item{selected}{Whether to keep only the partial correlations of the selected graph's edges.}
\item{bfdr}{Select the largest graph whose Bayesian false discovery rate is at most this.}
\item{median}{Or select the blocks whose probability is above one half.}
\item{least_link}{Make \code{block_exceedance} the probability that a link's correlation is above
  this, in place of 0.2.}
\item{path}{An array of the result's HDF5 file, such as \code{"posterior/precision"}.}
}
\value{
\code{summary} gives a list with the \code{text} that it prints and, for a fit, its \code{blocks}
and \code{traces}. \code{as.data.frame} has a row for each pair of variables, each block, each
variable or each fit of a study. \code{coef} gives a matrix, and \code{blockggm_select} a result. \code{blockggm_array}
gives an array with dimnames, or without \code{path} the paths of all.
}
\examples{
made <- blockggm_simulate(p = 8, n = 200, seed = 1)
fit <- blockggm(made$data, groups = made$groups, seed = 1, threads = 1)
summary(fit)
head(as.data.frame(fit))
round(coef(fit, selected = TRUE), 2)
blockggm_select(fit, median = TRUE)$block_graph
dim(blockggm_array(fit, "posterior/precision"))
}
