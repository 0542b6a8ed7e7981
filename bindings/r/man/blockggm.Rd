\name{blockggm}
\alias{blockggm}
\title{Learn Which Groups of Variables Depend on Which}
\description{
Samples the posterior of a Gaussian graphical model whose variables come in known groups. A
\emph{block} is all the edges between two groups, or within one. The chains run until they have
converged, or say why they have not.
}
\usage{
blockggm(data, groups = NULL, ..., model = "gaussian", block_prior = "whole",
         seed = NULL)
}
\arguments{
\item{data}{A data frame or matrix with a row for each observation. Columns may be numeric, logical,
  ordered factors or factors of two levels. \code{NA} is a missing cell, and is imputed.}
\item{groups}{A label for each column; a named list of each group's columns, by name or number; a
  vector of groups named by the columns; or a data frame with the columns \code{variable} and
  \code{group}. By default each variable is its own group.}
\item{\dots}{Any of the options below, by name.}
\item{model}{\code{"gaussian"}, \code{"student"} for outliers and heavy tails, or \code{"copula"}
  for ordinal, binary, count and skewed columns.}
\item{block_prior}{Under \code{"whole"} two linked groups have all the edges between them. Under
  \code{"sparse"} they have only some, which suits groups of more than a few variables.}
\item{seed}{A whole number. By default it is drawn from R's generator, so \code{\link{set.seed}}
  decides it. A seed gives the same numbers as in the program, on any number of threads.}
}
\value{
A list of the class \code{"blockggm"}, whose matrices have the names of the variables or groups.
\item{block_probability, block_graph}{For each pair of groups: the posterior probability that they
  are linked, and 1 if that block is selected.}
\item{edge_probability, graph}{The same for each pair of variables. The selected graph is the
  largest whose Bayesian false discovery rate is at most \code{bfdr}.}
\item{precision_mean, partial_correlation}{Posterior means.}
\item{converged, verdict}{Whether the chains passed their diagnostics, and what to do next.}
\item{groups}{Each variable's group.}
\item{doubts}{A data frame of what in the data puts the answer in doubt, however well the chains ran.}
\item{findings}{A data frame of all the notes, warnings and doubts.}
\item{settings}{The options of the run, its \code{seed} among them.}
\code{names()} lists the other arrays, such as \code{block_mcse} and the model's own.
}
\section{Options}{
They are those of the program, with underscores and the same defaults.
\Sexpr[stage=build,results=rd]{blockggm:::options_rd("fit")}
}
\section{Conditions}{
Data or options that must be changed give an error of the class \code{"blockggm_error"}. Findings
that may matter to the answer are warnings of the class \code{"blockggm_warning"}, and chains that
have not converged give a \code{"blockggm_convergence_warning"}. Each has a \code{code} and the
\code{variables} that it concerns.
}
\references{
Colombi, A., Argiento, R., Paci, L. and Pini, A. \emph{Learning Block Structured Graphs in Gaussian
Graphical Models}.
}
\seealso{
\code{\link{plot.blockggm}}, \code{\link{summary.blockggm_result}}, \code{\link{as_igraph}},
\code{\link{blockggm_save}}, and \code{vignette("blockggm")}.
}
\examples{
set.seed(1)
made <- blockggm_simulate(p = 8, n = 200)
fit <- blockggm(made$data, groups = made$groups, threads = 1)
fit
round(fit$block_probability, 2)
plot(fit)

# Groups as a list, and blocks that need not be whole.
parts <- list(first = c("x1", "x2", "x3", "x4"), second = 5:8)
sparse <- blockggm(made$data, groups = parts, block_prior = "sparse", threads = 1)
round(sparse$edge_probability, 2)
}
