\name{blockggm_assess}
\alias{blockggm_assess}
\alias{as.data.frame.blockggm_assessment}
\title{Rank Priors by Held-Out Rows}
\description{
Cross-validates whole blocks, sparse blocks and no groups, with hidden factors and without, over a
grid of the G-Wishart prior's \eqn{b} and \eqn{D}. It gives each setting's held-out log density and the size of its graph, and
marks the edges and links that survive across the good settings.
}
\usage{
blockggm_assess(data, groups = NULL, ..., seed = NULL)
\method{as.data.frame}{blockggm_assessment}(x, row.names = NULL, optional = FALSE, ...,
              what = c("scores", "edges", "blocks"))
}
\arguments{
\item{data, groups, seed}{As for \code{\link{blockggm}}. The seed also deals the rows into folds.}
\item{\dots}{Any of the options below, by name.}
\item{x}{An assessment.}
\item{row.names}{The data frame's row names.}
\item{optional}{Not used.}
\item{what}{Whether to list the settings, the pairs of variables, or the blocks.}
}
\details{
A setting ties with the top if its gap to the highest score is within two standard errors, and is
good within three. The best of those that tie keeps the groups if any does, and then has the fewest
edges. It takes \code{model} and \code{covariates} as \code{\link{blockggm}} does.
Each fit is one short chain, and there is a warning if those are too
short to rank the best settings.
}
\value{
A list of the class \code{"blockggm_assessment"}, which can be printed, saved and reported.
\item{best, best_command}{The best setting, and the call that fits it.}
\item{score, score_se, mcse}{Each setting's held-out log density over that under independence, in
  nats a row, with its standard error over the rows and its Monte Carlo error.}
\item{good}{1 for the good settings.}
\item{edge_survives, block_survives}{1 for what every good setting selects. Only those count that have
  hidden factors if the best has, and otherwise lack them.}
\item{findings}{A data frame of notes, warnings and doubts.}
}
\section{Options}{
They are those of the program, with underscores and the same defaults.
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("assess")}
}
\seealso{\code{\link{blockggm}}, \code{\link{blockggm_report}}}
\examples{
made <- blockggm_simulate(p = 6, n = 100, seed = 1)
assessed <- blockggm_assess(made$data, made$groups, shapes = 10, seed = 1, threads = 1)
assessed
subset(as.data.frame(assessed, what = "edges"), survives)
}
