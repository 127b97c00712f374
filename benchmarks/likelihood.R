# R's maximised likelihood for the ARIMA order that it chose for each series.
# Arguments: train.csv period choices.csv out.csv
# The series is differenced first: on the levels, R's large-variance prior shifts the likelihood away from the exact one.
arguments <- commandArgs(TRUE)
train <- with(read.csv(arguments[1]), split(value, id))
period <- as.integer(arguments[2])
chosen <- subset(read.csv(arguments[3]), method == "arima", c(id, form))

likelihood <- function(id, form) {
  digits <- regmatches(form, gregexpr("[0-9](?=[,)])", form, perl = TRUE))[[1]]
  order <- c(as.integer(digits), 0, 0, 0)
  y <- train[[id]]
  for (i in seq_len(order[2])) y <- diff(y)
  for (i in seq_len(order[5])) y <- diff(y, period)
  fit <- function(method) {
    tryCatch(suppressWarnings(arima(y, c(order[1], 0, order[3]), list(order = c(order[4], 0, order[6]), period = period),
      include.mean = grepl("drift|non-zero", form), method = method))$loglik, error = function(e) NULL)
  }
  c(fit("CSS-ML"), fit("ML"))[1]
}
chosen$loglik <- mapply(likelihood, chosen$id, chosen$form)
write.csv(chosen, arguments[4], row.names = FALSE)
