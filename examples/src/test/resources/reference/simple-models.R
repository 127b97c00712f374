source("common.R")
suppressMessages(library(forecast))
y <- ts(data_file("air-passengers")$passengers, start = 1949, frequency = 12)
sky <- data_file("air-quality")
nile <- data_file("nile")
leads <- c("1961-01" = 1, "1962-03" = 15)

bands <- function(name, f, undo = identity, at = leads, relative = 1e-9) {
  for (time in names(at)) {
    i <- at[[time]]
    expect(sprintf('%s.median["%s"]', name, time), undo(f$mean[i]), relative)
    expect(sprintf('%s.lo80["%s"]', name, time), min(undo(c(f$lower[i, 1], f$upper[i, 1]))), relative)
    expect(sprintf('%s.hi95["%s"]', name, time), max(undo(c(f$lower[i, 2], f$upper[i, 2]))), relative)
  }
}
walk <- naive(y, 15)
drift <- rwf(y, 15, drift = TRUE)
growth <- forecast(tslm(log(y) ~ trend), h = 15)
bands("by_naive", walk)
bands("by_season", snaive(y, 15))
bands("by_drift", drift)
bands("by_trend", forecast(tslm(y ~ trend), h = 15))
bands("by_log", growth, exp)
root <- naive(sqrt(y), 15)
bands("by_root", root, function(x) x^2)
bands("by_inverse", forecast(tslm(ts(1 / nile$flow) ~ trend), h = 15), function(x) 1 / x, c("1971" = 1, "1985" = 15))
# A mean change, summed, is the drift; its bands are simulated.
expect('by_change.control["1962-03"]', drift$mean[15])
expect('by_change.hi95["1962-03"]', drift$upper[15, 2], 0.02)

# Moments of the lognormal and of the squared normal.
spread <- (growth$upper[15, 2] - growth$mean[15]) / qt(0.975, 142)
variance <- spread^2 * 142 / 140
expect('by_log.mean["1962-03"]', exp(growth$mean[15] + variance / 2))
expect('by_log.sd["1962-03"]', exp(growth$mean[15] + variance / 2) * sqrt(exp(variance) - 1))
expect('by_root.mean["1961-01"]', root$mean[1]^2 + mean(diff(sqrt(y))^2))
expect('probability(by_log < 600)["1962-03"]', pt((log(600) - growth$mean[15]) / spread, 142), 1e-8)
sd1 <- sqrt(mean(diff(y)^2))
expect('probability(400 < by_naive < 450)["1961-01"]', pnorm(450, 432, sd1) - pnorm(400, 432, sd1))
expect('probability(by_naive < 400 or not by_naive < 450)["1961-01"]', 1 - pnorm(450, 432, sd1) + pnorm(400, 432, sd1))

uppers <- c(walk$upper[15, 2], drift$upper[15, 2], exp(growth$upper[15, 2]))
expect('by_mean.hi95["1962-03"]', mean(uppers))
expect('by_middle.hi95["1962-03"]', median(uppers))
expect('by_mean.mean["1962-03"]', mean(c(walk$mean[15], drift$mean[15], exp(growth$mean[15] + variance / 2))))
expect(sprintf('probability(by_mean < %.15g)["1962-03"]', mean(uppers)), 0.975, 1e-7)

fit <- lm(ozone ~ sun + wind + I(temperature^2), sky)
facts <- summary(fit)
terms <- c("intercept", "sun", "wind", "temperature^2")
expect(sprintf('ozone.coef["%s"]', terms[1]), coef(fit)[1])
for (i in 2:4) {
  expect(sprintf('ozone.coef["%s"]', terms[i]), coef(fit)[i])
  expect(sprintf('ozone.se["%s"]', terms[i]), facts$coefficients[i, 2])
}
expect("ozone.n", nobs(fit))
expect("ozone.r2", facts$r.squared)
expect("ozone.adjusted_r2", facts$adj.r.squared)
expect("ozone.f", facts$fstatistic[1])
expect("ozone.f_p", pf(facts$fstatistic[1], 3, fit$df.residual, lower.tail = FALSE), 1e-7)
expect("ozone.loglik", logLik(fit))
expect("ozone.aicc", AIC(fit) + 2 * 5 * 6 / (nobs(fit) - 6))
expect('ozone.residuals["1973-05-02"]', residuals(fit)[2])
ahead <- predict(fit, data.frame(sun = 200, wind = c(5, 15), temperature = 80), interval = "prediction")
expect('smog.lo95["1973-10-01"]', ahead[1, 2])
expect('smog.hi95["1973-10-02"]', ahead[2, 3])

river <- data.frame(flow = nile$flow[-1], before = nile$flow[-100], late = nile$year[-1] >= 1899)
memory <- lm(flow ~ before + late, river)
value <- nile$flow[100]
expect("river.hi95[1971]", predict(memory, data.frame(before = value, late = TRUE), interval = "prediction")[3])
for (i in 1:3) value <- sum(coef(memory) * c(1, value, 1))
expect("river.control[1973]", value)
expect("river.sd[1973]", sigma(memory) * sqrt(sum(coef(memory)[2]^c(0, 2, 4))), 0.05)
expect("memory.durbin_watson", sum(diff(residuals(memory))^2) / sum(residuals(memory)^2))

rounds <- lapply(138 - 5 * (3:0), function(origin) {
  known <- ts(y[1:origin], frequency = 12)
  f <- rwf(known, 6, drift = TRUE)
  actual <- y[origin + 1:6]
  data.frame(actual, point = as.numeric(f$mean), scale = mean(abs(diff(known, 12))),
    inside = as.numeric(f$lower[, 1] <= actual & actual <= f$upper[, 1]),
    line = as.numeric(forecast(tslm(known ~ trend), h = 6)$mean))
})
with(do.call(rbind, rounds), {
  error <- actual - point
  expect("exam.drift.mae", mean(abs(error)))
  expect("exam.drift.rmse", sqrt(mean(error^2)))
  expect("exam.drift.bias", mean(error))
  expect("exam.drift.mape", mean(100 * abs(error) / actual))
  expect("exam.drift.smape", mean(200 * abs(error) / (actual + point)))
  expect("exam.drift.mase", mean(abs(error) / scale))
  expect("exam.drift.coverage80", mean(inside))
  expect("exam.trend.mae", mean(abs(actual - line)))
})
expect("rate[1871]", nile$flow[2] - nile$flow[1])
expect("rate[1900]", (nile$flow[31] - nile$flow[29]) / 2)
finish("simple-models", "forecast")
