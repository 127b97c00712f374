# Forecasts each series by auto.arima, ets and thetaf with their defaults, and writes the choice, scores and CPU time.
# Arguments: train.csv test.csv period horizon every out.csv, where `every` takes each n-th series.
suppressMessages(library(forecast))
arguments <- commandArgs(TRUE)
by_id <- function(file) with(read.csv(file), split(value, id))
train <- by_id(arguments[1])
test <- by_id(arguments[2])
period <- as.integer(arguments[3])
h <- as.integer(arguments[4])
methods <- list(
  arima = function(y) forecast(auto.arima(y), h = h),
  ets = function(y) forecast(ets(y), h = h),
  theta = function(y) thetaf(y, h = h))

examine <- function(id, method) {
  y <- ts(train[[id]], frequency = period)
  cpu <- sum(system.time(f <- methods[[method]](y), gcFirst = FALSE)[1:2])
  actual <- test[[id]]
  point <- as.numeric(f$mean)
  low <- as.numeric(f$lower[, 2])
  high <- as.numeric(f$upper[, 2])
  scale <- mean(abs(diff(y, period)))
  data.frame(id, method, form = f$method, cpu_s = cpu,
    smape = mean(200 * abs(actual - point) / (abs(actual) + abs(point))), mase = mean(abs(actual - point)) / scale,
    cover95 = mean(low <= actual & actual <= high),
    msis = mean(high - low + 40 * pmax(0, low - actual) + 40 * pmax(0, actual - high)) / scale)
}
ids <- names(train)[seq(1, length(train), as.integer(arguments[5]))]
results <- Map(examine, rep(ids, each = length(methods)), names(methods))
write.csv(do.call(rbind, results), arguments[6], row.names = FALSE)
