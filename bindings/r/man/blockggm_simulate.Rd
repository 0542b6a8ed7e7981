\name{blockggm_simulate}
\alias{blockggm_simulate}
\title{Simulate Data with a Known Block Graph}
\description{
Draws a block graph, a precision matrix on it, and then rows or curves.
}
\usage{
blockggm_simulate(..., seed = NULL)
}
\arguments{
\item{\dots}{Any of the options below, by name. A range of \code{theta} is a vector of its two ends.}
\item{seed}{As for \code{\link{blockggm}}.}
}
\value{
A list of the \code{data}, their \code{groups}, and the true \code{graph} and \code{precision}. For
curves it also has the \code{signal}, which is the data without their noise. Series begin with the
columns \code{subject}, \code{day} and \code{time}, and have the true \code{between} and
\code{temporal} networks.
}
\section{Options}{
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("simulate")}
}
\examples{
made <- blockggm_simulate(p = 6, n = 50, theta = 0.5, seed = 1)
made$graph
}
