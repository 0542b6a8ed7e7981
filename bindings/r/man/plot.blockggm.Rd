\name{plot.blockggm}
\alias{plot.blockggm}
\title{Plot a Fit}
\description{
Draws one of a fit's figures. The title says so if the chains have not converged, or the data
put the answer in doubt.
}
\usage{
\method{plot}{blockggm}(x, type = c("blocks", "edges", "network", "traces", "curves", "links"),
     main = NULL, ...)
}
\arguments{
\item{x}{A fit.}
\item{type}{\code{"blocks"} and \code{"edges"} are heat maps of posterior probabilities, with the
  selected blocks' numbers in bold. \code{"network"} is the selected graph, whose edges show the sign
  and size of their partial correlations. \code{"traces"} shows the chains, and \code{"curves"} the
  mean curve of \code{\link{blockggm_smooth}}. \code{"links"}, the default under sparse blocks, is a
  heat map of the groups' correlations, in bold where they are surely above the least size.}
\item{main}{A title in place of the usual one.}
\item{\dots}{Not used.}
}
\value{\code{x}, invisibly.}
\examples{
made <- blockggm_simulate(p = 8, n = 200, seed = 1)
fit <- blockggm(made$data, groups = made$groups, seed = 1, threads = 1)
plot(fit)
plot(fit, "network")
plot(fit, "traces")
}
