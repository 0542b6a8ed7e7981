\name{as_igraph}
\alias{as_igraph}
\alias{as_qgraph}
\alias{as_draws.blockggm}
\title{A Fit for 'igraph', 'qgraph' and 'posterior'}
\description{
\code{as_igraph} and \code{as_qgraph} give the selected graph. \code{posterior::as_draws}, and the
functions that call it, give the stored draws.
}
\usage{
as_igraph(x, level = c("variables", "groups"), ...)
as_qgraph(x, ...)
\method{as_draws}{blockggm}(x, what = c("posterior", "traces"), ...)
}
\arguments{
\item{x}{A fit.}
\item{level}{Whether the nodes are the variables or the groups.}
\item{what}{The thinned draws of the blocks, the precision matrix and the model's parameters, or the
  traces of the graph's size and the log likelihood.}
\item{\dots}{For \code{as_qgraph}, further arguments of \code{qgraph::qgraph}. Otherwise not used.}
}
\value{
An \code{igraph} whose nodes have a \code{name} and a \code{group}, and whose edges have a
\code{probability}, a \code{partial_correlation} and its magnitude as \code{weight}. A \code{qgraph}
of the partial correlations, which \code{plot} draws. A \code{draws_array} with variables such as
\code{precision[x1,x2]}, which is weighted if the sampler was birth-death.
}
\examples{
made <- blockggm_simulate(p = 8, n = 200, seed = 1)
fit <- blockggm(made$data, groups = made$groups, seed = 1, threads = 1)
if (requireNamespace("igraph", quietly = TRUE)) igraph::degree(as_igraph(fit))
if (requireNamespace("posterior", quietly = TRUE)) {
  posterior::summarise_draws(posterior::as_draws(fit, what = "traces"))
}
\donttest{
if (requireNamespace("qgraph", quietly = TRUE)) plot(as_qgraph(fit))
}
}
