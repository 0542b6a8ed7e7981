\name{blockggm_gwishart}
\alias{blockggm_gwishart}
\alias{blockggm_log_constant}
\title{The G-Wishart Distribution}
\description{
Independent draws from the distribution with density proportional to
\eqn{|K|^{(b-2)/2} \exp(-\mathrm{tr}(KD)/2)}{det(K)^((b-2)/2) exp(-tr(K D)/2)} on the positive
definite matrices that are zero off a graph, and the log of its normalising constant.
}
\usage{
blockggm_gwishart(graph, draws = 1, ..., seed = NULL)
blockggm_log_constant(graph, ..., seed = NULL)
}
\arguments{
\item{graph}{An adjacency matrix of zeros and ones.}
\item{draws}{The number of draws.}
\item{\dots}{Any of the options below, by name.}
\item{seed}{As for \code{\link{blockggm}}.}
}
\value{
\code{blockggm_gwishart} gives an array of p by p by \code{draws}, as \code{\link{rWishart}} does.
\code{blockggm_log_constant} gives the \code{value} and its \code{standard_error}, which is zero for
a decomposable graph.
}
\section{Options of the draws}{
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("gwishart")}
}
\section{Options of the constant}{
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("log_constant")}
}
\examples{
ring <- toeplitz(c(0, 1, 0, 1))
blockggm_gwishart(ring, 2, shape = 4, seed = 1, threads = 1)
blockggm_log_constant(ring, seed = 1)
}
