\name{blockggm_save}
\alias{blockggm_save}
\alias{blockggm_load}
\alias{blockggm_report}
\title{Save, Load and Report Results}
\description{
Results are the HDF5 files of the program and of the Python package, so a cluster's run can be
explored in R. The report is one HTML page that works offline.
}
\usage{
blockggm_save(x, file)
blockggm_load(file, fit = NULL, bfdr = NULL, median = FALSE, least_link = NULL)
blockggm_report(x, file)
}
\arguments{
\item{x}{A result.}
\item{file}{A path. A file that is there already is replaced.}
\item{fit}{One fit of a study, such as \code{"collapsed/01"}.}
\item{bfdr, median, least_link}{Select the graph anew, as \code{\link{blockggm_select}} does. The saved file
  keeps the run's own selection.}
}
\value{
\code{blockggm_load} gives a \code{"blockggm"}, or for a whole study or G-Wishart draws a
\code{"blockggm_result"}. The others give \code{file}, invisibly.
}
\examples{
made <- blockggm_simulate(p = 8, n = 200, seed = 1)
fit <- blockggm(made$data, groups = made$groups, seed = 1, threads = 1)
file <- blockggm_save(fit, tempfile(fileext = ".h5"))
blockggm_load(file)
page <- blockggm_report(fit, tempfile(fileext = ".html"))
unlink(c(file, page))
}
