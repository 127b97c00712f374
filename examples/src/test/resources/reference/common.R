# Each NAME.R here computes, without Auspex, what NAME.apx should give, and writes it to NAME.expected.
# Run one from this folder: Rscript NAME.R
expected <- character()

# The tolerance is relative, unless `absolute` is given.
expect <- function(expression, value, relative = 1e-9, absolute = relative * max(abs(value), 1e-300)) {
  expected <<- c(expected, sprintf("expect near(%s, %.15g, %.3g)", expression, value, absolute))
}

finish <- function(name, packages = character()) {
  versions <- vapply(packages, function(p) paste(p, packageVersion(p)), "")
  made <- sprintf("# Made by %s.R with %s.", name, paste(c(paste("R", getRversion()), versions), collapse = ", "))
  writeLines(c(made, expected), paste0(name, ".expected"))
}

data_file <- function(name) read.csv(file.path("..", "data", paste0(name, ".csv")))
