source("common.R")
flow <- data_file("nile")$flow
trapped <- data_file("lynx")$trapped
y <- ts(data_file("air-passengers")$passengers, start = 1949, frequency = 12)
u <- data_file("ussr")
sky <- data_file("air-quality")
ozone <- na.omit(sky$ozone)

figures <- c(mean = mean(ozone), median = median(ozone), sd = sd(ozone), mad = mad(ozone, constant = 1), q1 = quantile(ozone)[[2]], q3 = quantile(ozone)[[4]])
for (name in names(figures)) expect(paste0("summary.", name), figures[[name]])
expect("histogram(sky.ozone, bins: 4).counts[2]", sum(ozone >= 1 + 167 / 4 & ozone < 1 + 167 / 2))
b <- median(flow)
for (i in 1:500) b <- weighted.mean(flow, pmax(0, 1 - ((flow - b) / (9 * median(abs(flow - b))))^2)^2)
expect("biweight(flow, c: 9)", b)

kendall <- cor.test(1:100, flow, method = "kendall", exact = FALSE)
spearman <- cor.test(1:100, flow, method = "spearman", exact = FALSE)
expect("tests.kendall.tau", kendall$estimate)
expect("tests.kendall.p", kendall$p.value)
expect("tests.spearman.rho", spearman$estimate)
expect("tests.spearman.p", spearman$p.value)
moves <- sign(diff(rle(flow)$values))
n <- length(moves) + 1
expect("tests.turning_points.p", 2 * pnorm(-abs(sum(diff(moves) != 0) - 2 * (n - 2) / 3) / sqrt((16 * n - 29) / 90)))
expect("tests.signs.p", 2 * pnorm(-abs(sum(moves > 0) - (n - 1) / 2) / sqrt((n + 1) / 12)))
expect("tests.gaps.p", suppressWarnings(chisq.test(table(factor(pmin(5, diff(which(diff(moves) < 0))), 2:5)), p = c(2 / 5, 1 / 3, 6 / 35, 2 / 21)))$p.value)

expect("acf(trapped)[9]", acf(trapped, plot = FALSE)$acf[10])
expect("acf(sky.ozone)[3]", acf(sky$ozone, na.action = na.pass, plot = FALSE)$acf[4])
expect("acf(trapped, estimator: overlap)[9]", cor(trapped[-(1:9)], head(trapped, -9)))
expect("pacf(trapped)[8]", pacf(trapped, plot = FALSE)$acf[8])
expect("ccf(sky.temperature, sky.wind)[-2]", ccf(sky$temperature, sky$wind, plot = FALSE)[-2]$acf)
expect("links.ozone.sun", cor(sky$ozone, sky$sun, use = "complete"))
expect("ranks.sun.ozone", cor(sky$ozone, sky$sun, use = "complete", method = "spearman"))
expect("ljung_box(diff(flow), lags: 12, fitted: 2).p", Box.test(diff(flow), 12, "Ljung-Box", 2)$p.value)

parzen <- function(u) ifelse(abs(u) <= 0.5, 1 - 6 * u^2 * (1 - abs(u)), 2 * (1 - abs(u))^3)
density <- function(x, y, m, f) sum(parzen(-m:m / m) * ccf(x, y, m, "covariance", plot = FALSE)$acf * exp(-2i * pi * f * -m:m))
expect("spectrum(trapped, lags: 30)[0.13]", Re(density(trapped, trapped, 30, 0.13)))
expect("spectrum(trapped, lags: 30).peak_frequency", optimize(function(f) -Re(density(trapped, trapped, 30, f)), c(0.05, 0.15), tol = 1e-10)$minimum, 1e-4)
expect("spectrum(trapped).slutsky_period", 2 * pi / acos(acf(trapped, plot = FALSE)$acf[2]))
grid <- 0:512 / 1024
both <- sapply(grid, function(f) density(sky$temperature, sky$wind, 20, f))
peaks <- which(diff(sign(diff(Mod(both)))) < 0) + 1
at <- peaks[which.max(Mod(both)[peaks])]
expect("linked.coherence", Mod(both[at])^2 / Re(density(sky$temperature, sky$temperature, 20, grid[at]) * density(sky$wind, sky$wind, 20, grid[at])))
expect("linked.phase", Arg(both[at]))

expect("moving_average(flow, 5)[1900]", mean(flow[28:32]))
expect('moving_average(y, 12)["1950-03"]', decompose(y)$trend[15])
expect("moving_average(flow, 4, trailing: true)[1900]", mean(flow[27:30]))
expect("moving_average(flow, 7, degree: 2)[1900]", sum(c(-2, 3, 6, 7, 6, 3, -2) * flow[27:33]) / 21)
expect("moving_average(flow, 7, degree: 2, ends: fitted)[1871]", fitted(lm(flow[1:7] ~ poly(1:7, 2)))[1])
expect("hamming(flow)[1900]", filter(flow, c(1, 2, 1) / 4)[30])
for (i in c(1:4, 50, 111:114)) expect(sprintf("running_median(trapped, 7)[%d]", 1820 + i), runmed(trapped, 7)[i])
expect("seasonal_indices(y, kind: multiplicative)[7]", decompose(y, "multiplicative")$figure[7])
expect("seasonal_indices(y)[11]", decompose(y)$figure[11])
expect('fill(sky.ozone, method: linear)["1973-06-25"]', approx(sky$ozone, xout = 56)$y)
expect("aggregate(y, to: year, by: sum)[1955]", aggregate(y)[7])
expect('aggregate(sky.ozone, to: month)["1973-05"]', mean(sky$ozone[1:31], na.rm = TRUE))
expect('aggregate(sky.wind, to: week, by: max)["1973-W19"]', max(sky$wind[7:13]))

fit <- lm(ozone ~ sun + wind, sky)
expect("linear.t.sun", coef(summary(fit))[2, 3])
expect("linear.p.sun", coef(summary(fit))[2, 4])
expect("linear.lower.wind", confint(fit)[3, 1])
expect("linear.explained_squares", sum(anova(fit)[1:2, 2]))
actual <- fit$model$ozone
expect("scores(linear).s1", mean(abs(residuals(fit) / fitted(fit))))
expect("scores(linear).s2", max(abs(residuals(fit) / fitted(fit))))
expect("scores(linear).s3", sqrt(mean((residuals(fit) / fitted(fit))^2)))
expect("scores(linear).s4", sqrt(deviance(fit)) / (sqrt(sum(actual^2)) + sqrt(sum(fitted(fit)^2))))
expect("scores(linear).regularity", sqrt(mean(residuals(fit)^2)) / sd(actual))

# Efroymson's method by refitting every candidate.
full <- na.omit(sky)
X <- with(full, cbind(sun, wind, temperature, sun^2, wind^2, temperature^2, sun * wind, sun * temperature, wind * temperature))
rss <- function(terms) sum(lm.fit(cbind(1, X[, terms, drop = FALSE]), full$ozone)$residuals^2)
partial <- function(small, large) (rss(small) - rss(large)) / (rss(large) / (111 - length(large) - 1))
terms <- integer()
repeat {
  open <- setdiff(1:9, terms)
  f <- sapply(open, function(j) partial(terms, c(terms, j)))
  if (max(f) <= 4) break
  terms <- c(terms, open[which.max(f)])
  while (min(f <- sapply(terms, function(j) partial(setdiff(terms, j), terms))) < 4) terms <- terms[-which.min(f)]
}
expect("chosen.residual_squares", rss(terms))
expect("powers.coef.wind", coef(lm(log(ozone) ~ log(sun) + log(wind) + log(temperature), sky))[3])

band <- function(name, fit, t, time) expect(sprintf("predict(%s, to: %s).hi95[%2$s]", name, time), predict(fit, t, interval = "prediction")[3], 1e-8)
t <- 1:100
fit <- lm(flow ~ poly(t, 7))
band("cubic", fit, data.frame(t = 103), 1973)
expect("cubic.leave_one_out", mean((residuals(fit) / (1 - hatvalues(fit)))^2))
expect("cubic.risk", mean(residuals(fit)^2) / (1 - sqrt((8 * (log(100 / 8) + 1) - log(0.05)) / 100)))
fit <- lm(flow ~ splines::bs(t, knots = 1 + 99 * 1:3 / 4))
suppressWarnings(band("bends", fit, data.frame(t = 103), 1973))
expect("bends.risk", mean(residuals(fit)^2) / (1 - sqrt((7 * (log(100 / 7) + 1) - log(0.05)) / 100)))
t <- 1:144
month <- factor(cycle(y))
band("added", lm(y ~ t + I(t^2) + month), data.frame(t = 151, month = "7"), '"1961-07"')

curve <- function(name, formula, start, data) {
  fit <- nls(formula, data, start, nls.control(maxiter = 500, tol = 1e-7, warnOnly = TRUE))
  expect(paste0(name, ".residual_squares"), deviance(fit))
  for (p in names(start)[lengths(start) == 1]) {
    expect(sprintf("%s.coef.%s", name, p), coef(fit)[p], 1e-5)
    expect(sprintf("%s.se.%s", name, p), sqrt(vcov(fit)[p, p]), 1e-4)
  }
}
u$t <- 1:33
curve("exponential", K ~ scale * exp(rate * t), list(scale = 40, rate = 0.06), u)
curve("logarithmic", L ~ scale * log(t + shift), list(scale = 35, shift = 2), u)
curve("logistic", Y ~ ceiling / (1 + exp(shift - rate * t)), list(ceiling = 300, shift = 2, rate = 0.1), u)
curve("power", K ~ scale * (t + shift)^exponent, list(scale = 0.1, shift = 14, exponent = 2.1), u)
curve("multiplied", y ~ scale * exp(rate * t) * (1 + c(s, -sum(s))[month]), list(scale = 120, rate = 0.01, s = rep(0.01, 11)), list(y = as.numeric(y), t = t, month = as.integer(month)))
curve("wave", z ~ mean + cos1 * cos(2 * pi * frequency1 * t) + sin1 * sin(2 * pi * frequency1 * t), list(mean = 7, cos1 = 1, sin1 = -1, frequency1 = 0.1038), list(z = log(trapped), t = 1:114))

# GMDH by fitting every subset afresh.
criteria <- function(columns, n) {
  z <- full$ozone[1:n]
  checking <- 1:n > n - round(0.33 * n)
  subsets <- lapply(0:(2^length(columns) - 1), function(bits) columns[bitwAnd(bits, 2^(seq_along(columns) - 1)) > 0])
  do.call(rbind, lapply(subsets, function(terms) {
    D <- cbind(1, X[, terms, drop = FALSE])
    a <- drop(D %*% lm.fit(D[which(!checking), , drop = FALSE], z[!checking])$coefficients)[1:n]
    b <- drop(D %*% lm.fit(D[which(checking), , drop = FALSE], z[checking])$coefficients)[1:n]
    exam <- (full$ozone - D %*% lm.fit(D[1:n, , drop = FALSE], z)$coefficients)[-(1:n)]
    c(c(mean((z - a)[checking]^2), mean((a - b)^2)) / mean((z - mean(z))^2), sqrt(mean(exam^2)))
  }))
}
all <- criteria(1:9, 100)
expect("subset.criterion", min(all[, 1]))
expect("subset.exam_rmse", all[which.min(all[, 1]), 3])
expect("subset.models", 512)
all <- criteria(1:3, 111)
expect("steady.criterion", min(sqrt(all[, 1]^2 + all[, 2]^2)))
finish("toolbox")
