\name{blockggm_smooth}
\alias{blockggm_smooth}
\title{Smooth Curves and Learn the Graph of Their Bands}
\description{
Fits B-splines to many curves at once, and learns the graph of their coefficients. A spline lives on
a short stretch of the domain, so the graph says which bands depend on each other given the rest.
}
\usage{
blockggm_smooth(curves, groups = NULL, ..., grid = NULL, basis = 40,
                block_prior = "whole", seed = NULL)
}
\arguments{
\item{curves}{A matrix or data frame with a row for each curve and a column for each grid point.}
\item{groups}{The groups of the splines, as for \code{\link{blockggm}}. The option
  \code{group_intervals} is often handier, as in \code{list(sugars = c(970, 1160))}.}
\item{\dots}{Any of the options below, by name.}
\item{grid}{The grid points. By default they are the numbers in the columns' names.}
\item{basis}{The number of B-splines.}
\item{block_prior, seed}{As for \code{\link{blockggm}}.}
}
\value{
A \code{"blockggm"} whose variables are the splines, named by their bands. It also has
\code{curve_mean} and \code{mean_curve}, their credible bands, and \code{noise_variance}.
}
\section{Options}{
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("smooth")}
}
\examples{
made <- blockggm_simulate(p = 8, n = 100, curve_points = 40, seed = 1)
fit <- blockggm_smooth(made$data, basis = 8, group_size = 2, seed = 1, threads = 1)
plot(fit, "curves")
}
