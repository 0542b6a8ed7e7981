\name{blockggm_compare}
\alias{blockggm_compare}
\alias{as.data.frame.blockggm_comparison}
\title{Find Where Two Populations Differ}
\description{
Compares the fits of two independent samples: their edges, blocks, partial correlations and
strengths. Differences are \code{b} less \code{a}.
}
\usage{
blockggm_compare(a, b, fdr = 0.05)
\method{as.data.frame}{blockggm_comparison}(x, row.names = NULL, optional = FALSE, ...,
              what = c("edges", "blocks", "nodes"))
}
\arguments{
\item{a, b}{Fits with the same variables in any order, the same groups and the same model. Others
  are refused, naming what differs.}
\item{fdr}{The false discovery rate among the differences that are marked.}
\item{x}{A comparison.}
\item{row.names}{The data frame's row names.}
\item{optional, \dots}{Not used.}
\item{what}{Whether to list the pairs of variables, the blocks, or the variables' strengths.}
}
\details{
A smaller sample finds fewer edges, and even two halves of one sample find different weak ones. So
an edge that is in one graph only is not yet a difference. A pair is marked as differing if Fisher's
test of its partial correlation in the two samples passes at the false discovery rate, and the
credible interval of the difference excludes 0. Blocks and variables combine the tests of their
pairs by Simes's rule.

There is a warning if either fit has not converged or is in doubt.
}
\value{
A list of the class \code{"blockggm_comparison"}, which can be printed, saved and reported.
\item{partial_correlation_difference, strength_difference}{Posterior means. With \code{_lower} and
  \code{_upper} after the name, 95\% credible intervals.}
\item{edge_only_a, edge_only_b, block_only_a, block_only_b}{The probability of being in that graph
  and not in the other.}
\item{edge_differs, block_differs, strength_differs}{1 for what differs.}
\item{converged}{Whether both fits have.}
\item{findings}{A data frame of what weakens the comparison.}
}
\seealso{\code{\link{blockggm}}, \code{\link{blockggm_report}}}
\examples{
made <- blockggm_simulate(p = 6, n = 600, seed = 1)
first <- made$data[1:300, ]
second <- made$data[301:600, ]
second[, 1] <- second[, 1] + second[, 6]
fits <- lapply(list(first, second), blockggm, seed = 1, threads = 1)
comparison <- blockggm_compare(fits[[1]], fits[[2]])
comparison
subset(as.data.frame(comparison), differs)
}
