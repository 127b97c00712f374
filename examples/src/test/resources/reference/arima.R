source("common.R")
suppressMessages(library(forecast))
y <- ts(data_file("air-passengers")$passengers, start = 1949, frequency = 12)
flow <- data_file("nile")$flow
trapped <- data_file("lynx")$trapped
sky <- data_file("air-quality")
tight <- list(reltol = 1e-14, maxit = 2000)

# R starts a differenced model from a large variance rather than exactly; a larger one brings it closer.
check <- function(name, time, h, series, names, undo = identity, xreg = NULL, future = NULL, ...) {
  fit <- Arima(series, xreg = xreg, method = "ML", optim.control = tight, kappa = 1e9, ...)
  errors <- sqrt(diag(fit$var.coef))
  for (i in seq_along(names)) {
    expect(sprintf('%s.coef["%s"]', name, names[i]), coef(fit)[i], absolute = 0.005 * errors[i])
    expect(sprintf('%s.se["%s"]', name, names[i]), errors[i], 0.02)
  }
  expect(paste0(name, ".loglik"), fit$loglik, absolute = 2e-4)
  expect(paste0(name, ".aicc"), fit$aicc, absolute = 4e-4)
  f <- forecast(fit, h = h, xreg = future)
  expect(sprintf('by_%s.median["%s"]', name, time), undo(f$mean[h]), 5e-4)
  expect(sprintf('by_%s.hi95["%s"]', name, time), undo(f$upper[h, 2]), 1e-3)
  invisible(f)
}
check("airline", "1962-12", 24, log(y), c("ma1", "sma1"), exp, order = c(0, 1, 1), seasonal = c(0, 1, 1))
check("drifting", "1962-12", 24, log(y), c("ar1", "ar2", "sar1"), exp, order = c(2, 0, 0), seasonal = c(1, 1, 0), include.drift = TRUE)
check("cycle", "1944", 10, log(trapped), c("ar1", "ar2", "ma1", "ma2", "mean"), exp, order = c(2, 0, 2))
dam <- check("dam", "1980", 10, flow, c("ar1", "mean", "time >= 1899"), xreg = cbind(late = +(1871:1970 >= 1899)),
  future = cbind(late = rep(1, 10)), order = c(1, 0, 0))
check("gappy", "1973-10-03", 3, sky$ozone, c("ar1", "ma1", "mean", "temperature", "wind"), order = c(1, 0, 1),
  xreg = as.matrix(sky[c("temperature", "wind")]), future = cbind(temperature = rep(70, 3), wind = 9))
check("gappy_walk", "1973-10-03", 3, sqrt(sky$ozone), c("ar1", "ma1"), function(x) x^2, order = c(1, 1, 1))
check("waves", "1962-12", 24, log(y), "ma1", exp, xreg = fourier(y, 6), future = fourier(y, 6, 24), order = c(0, 1, 1), include.drift = TRUE)

for (search in c("stepped", "complete")) {
  fit <- if (search == "stepped") auto.arima(flow) else auto.arima(trapped, stepwise = FALSE)
  for (i in 1:3) expect(sprintf("%s.order[%d]", search, i), arimaorder(fit)[i], absolute = 0)
  expect(paste0(search, ".aicc"), fit$aicc, absolute = 0.01)
}

phi <- coef(dam$model)[1]
errors <- residuals(dam$model)
errors[1] <- errors[1] / sqrt(1 - phi^2)
test <- Box.test(errors, 10, "Ljung-Box", fitdf = 1)
expect("dam.ljung_box.q", test$statistic, 1e-4)
expect("dam.ljung_box.p", test$p.value, 1e-4)

# The variance of a sum of AR(1) values, and the mean of a normal that is cut off.
sigma <- sqrt(dam$model$sigma2)
spread <- sigma * sqrt(sum(cumsum(phi^(0:9))^2))
expect("decade.mean", sum(dam$mean), 1e-5)
# R leaves out the errors of the estimates, which a total counts: here they add up to a fifth.
expect("decade.sd", 1.1 * spread, 0.09)
expect("with_past.control", sum(flow[99:100], dam$mean[1]), 1e-5)
z <- (dam$mean[1] - 850) / sigma
expect("floored.mean[1971]", 850 + sigma * (z * pnorm(z) + dnorm(z)), 5e-4)
expect("probability(floored <= 850)[1971]", pnorm(-z), 1e-4)
expect("probability(floored < 850)[1971]", 0, absolute = 0)
expect("capped.hi95[1971]", 850)

parts <- stl(log(y), s.window = 11)$time.series
sturdy <- stl(log(y), s.window = 7, robust = TRUE)$time.series
for (at in list(c("1949-01", 1), c("1954-06", 66), c("1960-12", 144))) {
  i <- as.integer(at[2])
  expect(sprintf('parts.trend["%s"]', at[1]), parts[i, "trend"])
  expect(sprintf('parts.seasonal["%s"]', at[1]), parts[i, "seasonal"], 1e-8)
  expect(sprintf('sturdy.seasonal["%s"]', at[1]), sturdy[i, "seasonal"], absolute = 1e-3)
}
expect("parts.seasonal_strength", 1 - var(parts[, "remainder"]) / var(parts[, "remainder"] + parts[, "seasonal"]))
double <- mstl(msts(sky$temperature, c(7, 30)))
expect('double.seasonal7["1973-09-30"]', double[153, "Seasonal7"], 1e-8)
expect('double.seasonal30["1973-09-30"]', double[153, "Seasonal30"], 1e-8)
expect('recomposed.hi95["1962-07"]', exp(stlf(log(y), h = 24, method = "naive")$upper[19, 2]))
expect("box_cox_lambda(y)", BoxCox.lambda(y), absolute = 2e-4)
expect('evened.lo80["1962-12"]', naive(y, 24, lambda = 0.3)$lower[24, 1])
finish("arima", "forecast")
