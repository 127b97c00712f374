source("common.R")
suppressMessages({ library(forecast); library(quadprog) })
flow <- data_file("nile")$flow
names <- c("latest", "line", "level", "memory")
ahead <- function(n) {
  y <- flow[1:n]
  c(y[n], sum(lm.fit(cbind(1, 1:n), y)$coefficients * c(1, n + 1)), mean(y), sum(lm.fit(cbind(1, y[-n]), y[-1])$coefficients * c(1, y[n])))
}
F <- t(sapply(76:99, ahead))
actual <- flow[77:100]
E <- actual - F
final <- ahead(100)
check <- function(name, weights, constant = 0, tolerance = 1e-8) {
  for (i in 1:4) expect(sprintf("%s.weights.%s", name, names[i]), weights[i], absolute = tolerance)
  expect(sprintf("predict(%s, horizon: 1).median[1971]", name), constant + sum(weights * final), tolerance)
}
share <- function(x) x / sum(x)
simplex <- function(S) solve.QP(S / 1e4, rep(0, 4), cbind(1, diag(4)), c(1, rep(0, 4)), meq = 1)$solution

expect("predict(cut, horizon: 1).median[1971]", mean(final, trim = 0.25))
check("given", c(0.25, 0.75, 0, 0))
check("inverse", share(1 / colSums(E^2)))
subsets <- t(apply(expand.grid(0:1, 0:1, 0:1, 0:1)[-1, ], 1, share))
check("subset", subsets[which.min(colMeans(abs(E %*% t(subsets)))), ])
w <- simplex(cov(E))
check("convex", w, mean(E %*% w))
w <- share(solve(0.7 * cov(E) + 0.3 * diag(diag(cov(E))), rep(1, 4)))
check("shrunk", w, mean(E %*% w))

# The least mean absolute error lies where three of the errors and weights are zero; try every such corner.
planes <- rbind(E, diag(4))
corners <- combn(nrow(planes), 3, function(rows) tryCatch(solve(rbind(planes[rows, ], 1), c(0, 0, 0, 1)), error = function(e) rep(-1, 4)))
corners <- corners[, colSums(corners < -1e-12) == 0]
check("robust", corners[, which.min(colMeans(abs(E %*% corners)))], tolerance = 1e-3)

fit <- lm(actual ~ F)
check("regressed", coef(fit)[-1], coef(fit)[1], 1e-7)
check("stepped", coef(fit)[-1], coef(fit)[1], 1e-7)
parts <- prcomp(F)
w <- drop(parts$rotation[, 1:2] %*% coef(lm(actual ~ parts$x[, 1:2]))[-1])
check("leading", w, mean(actual) - sum(w * colMeans(F)))

w <- rep(0.25, 4)
for (i in 1:24) w <- 0.7 * w + 0.3 * share(1 / colSums(E[max(1, i - 4):i, , drop = FALSE]^2))
check("bates", w)
check("newbold", simplex(crossprod(E[13:24, ])))
check("fading", share(1 / colSums(0.8^(23:0) * E^2)))
scores <- cbind(colMeans(E^2), apply(abs(E), 2, max), abs(colMeans(E)))
expect("count(survivors)", sum(sapply(1:4, function(i) !any(apply(scores[-i, ], 1, function(other) all(other <= scores[i, ]))))))

rounds <- do.call(rbind, lapply(68:97, function(n) {
  y <- flow[1:n]
  data.frame(origin = n, lead = 1:3, actual = flow[n + 1:3], point = y[n], sd = sqrt(mean(diff(y)^2) * 1:3), scale = mean(abs(diff(y))),
    line = drop(cbind(1, n + 1:3) %*% lm.fit(cbind(1, 1:n), y)$coefficients))
}))
with(rounds, {
  crps <- mapply(function(y, m, s) integrate(function(x) pnorm(x, m, s)^2, y - 4000, y, rel.tol = 1e-11)$value +
    integrate(function(x) pnorm(x, m, s, FALSE)^2, y, y + 4000, rel.tol = 1e-11)$value, actual, point, sd)
  expect("exam.latest.crps", mean(crps), 1e-8)
  expect("exam.latest.pinball", mean(sapply(c(0.025, 0.1, 0.5, 0.9, 0.975), function(p) (actual - qnorm(p, point, sd)) * (p - (actual < qnorm(p, point, sd))))))
  half <- qnorm(0.975) * sd
  expect("exam.latest.msis", mean((2 * half + 40 * pmax(0, abs(actual - point) - half)) / scale))
  expect("exam.latest.by_lead[2].rmse", sqrt(mean((actual - point)[lead == 2]^2)))
  expect("exam.line.correlation", cor(actual, line))
  loss <- cbind(latest = tapply(abs(actual - point), origin, mean), line = tapply(abs(actual - line), origin, mean))
  worse <- which.max(colMeans(loss))
  test <- dm.test(loss[, worse], loss[, -worse], h = 3, power = 1)
  expect(sprintf("exam.%s.dm", names(worse)), test$statistic)
  expect(sprintf("exam.%s.dm_p", names(worse)), test$p.value)
})
expect('sliding.line.forecasts["1950"][2]', sum(lm.fit(cbind(1, 1:15), flow[66:80])$coefficients * c(1, 17)))
expect("dated.latest.mae", mean(abs(diff(flow)[seq(70, 99, 7)])))

# Of 39 scores, the 32nd bounds the 80% band and the 38th the 95% one.
spread <- function(n) sqrt(2 * mean(diff(flow[1:n])^2))
scores <- sort(sapply(60:98, function(n) abs(flow[n + 2] - flow[n]) / spread(n)))
expect("honest.lo80[1972]", flow[100] - scores[32] * spread(100), 1e-8)
expect("honest.hi95[1972]", flow[100] + scores[38] * spread(100), 1e-8)
finish("collectives", c("forecast", "quadprog"))
