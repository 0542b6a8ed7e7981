# Times blockggm beside its peers, and prints the ratios. Run it on an idle machine.
#
#     Rscript experiments/benchmarks/run.R DATA_DIR [SECTION...]
#
# DATA_DIR holds the authors' data sets (docs/evidence/paper-study.md), and the real tables in real/
# (docs/evidence/real-tables.md). The program is build/blockggm, or $BLOCKGGM.
# $TABLES, such as "genes,big5", keeps a section to those tables.
# It needs the R packages BDgraph, glasso and hdf5r, and GNU time; BGSL is used if R has it.

here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
arguments <- commandArgs(trailingOnly = TRUE)
known <- c(
  "real", "agreement", "held-out", "chosen", "splits", "verdict", "thread", "sparse", "learnt", "vogels",
  "iterations", "accuracy", "edges", "birth-death", "curves", "copula", "parallel", "scale", "moves",
  "factors", "needless", "diaries"
)
sections <- if (length(arguments) > 1) arguments[-1] else known
if (length(arguments) == 0 || !dir.exists(arguments[1]) || !all(sections %in% known)) {
  stop("usage: run.R DATA_DIR [", paste(known, collapse = "] ["), "]", call. = FALSE)
}
data_dir <- arguments[1]
source(file.path(here, "support.R"))

if (requireNamespace("BDgraph", quietly = TRUE)) {
  cat("BDgraph", format(packageVersion("BDgraph")), "on", extSoftVersion()[["BLAS"]], "\n")
}
if (!has_bgsl) cat("BGSL is not installed, so its rows are left out.\n")
for (section in sections) {
  cat("\n==", section, "==\n")
  source(file.path(here, paste0(section, ".R")), local = new.env())
}
