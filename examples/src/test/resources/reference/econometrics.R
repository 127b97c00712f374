source("common.R")
suppressMessages({ library(sandwich); library(lmtest); library(urca); library(systemfit); library(MASS) })
set.seed(1)
saved <- function(table, name) { write.csv(table, file.path("..", "data", paste0(name, ".csv")), row.names = FALSE, quote = FALSE, na = ""); table }
expect_all <- function(model, names, values, relative = 1e-6) for (j in seq_along(names)) expect(paste0(model, ".", names[j]), values[j], relative)
table_of <- function(model, names, values, covariance, relative = 1e-6) {
  expect_all(model, paste0("coef.", names), values, relative)
  expect_all(model, paste0("se.", names), sqrt(diag(covariance)), relative)
}
verdict <- function(name, test, fields = c("statistic", "p")) expect_all(name, fields, c(test$statistic, test$p.value))
ar <- function(n, a) as.numeric(arima.sim(list(ar = a), n))
lagged <- function(x, k = 1) c(rep(NA, k), head(x, -k))

n <- 80
d <- data.frame(year = 1940 + 1:n, x = round(ar(n, 0.6), 3), z = round(rnorm(n), 3), w = round(rnorm(n), 3), people = sample(50:150, n, TRUE))
d$y <- round(1 + 2 * d$x - d$z + ar(n, 0.45) * exp(d$z / 3), 3)
d$v <- round(2 - d$x + d$w + ar(n, c(0.5, 0.2)), 3)
d$visits <- rpois(n, d$people * exp(-3 + 0.3 * d$x))
d$claims <- rnbinom(n, mu = d$people * exp(-2 + 0.3 * d$x), size = 4)
d$ill <- rbinom(n, d$people, plogis(-1 + 0.4 * d$z))
d$won <- rbinom(n, 1, plogis(d$x))
demand <- rnorm(n); supply <- rnorm(n)
d$price <- round((8 + d$x + demand - d$z - 0.7 * d$w - supply) / 1.5, 3)
d$sold <- round(10 - d$price + d$x + demand, 3)
d <- saved(d, "simulated-market")

# Covariances.
terms <- c("intercept", "x", "z")
plain <- lm(y ~ x + z, d)
for (kind in 0:3) table_of(paste0("hc", kind), terms, coef(plain), vcovHC(plain, paste0("HC", kind)))
nw <- function(fit, lag, adjust = FALSE) NeweyWest(fit, lag = lag, prewhite = FALSE, adjust = adjust)
table_of("newey", terms, coef(plain), nw(plain, 3))
table_of("adjusted_newey", terms, coef(plain), nw(plain, 6, TRUE))
expect("newey.p.intercept", coeftest(plain, nw(plain, 3))[1, 4], 1e-6)
other <- lm(v ~ x + w, d)
table_of("both_hac", c("a0", "a1", "a2"), coef(plain), nw(plain, 4))
table_of("both_hac", c("b0", "b1", "b2"), coef(other), nw(other, 4))
table_of("both_hc", c("b0", "b1", "b2"), coef(other), vcovHC(other, "HC3"))
wald <- waldtest(plain, . ~ 1, vcov = nw(plain, 3))
expect("hypothesis(newey, x == 0 and z == 0).f", wald$F[2], 1e-6)

# Autoregressive errors, by nonlinear least squares.
l <- cbind(d, setNames(lapply(d[c("y", "v", "x", "z", "w")], lagged), c("y1", "v1", "x1", "z1", "w1")), setNames(lapply(d[c("v", "x", "w")], lagged, 2), c("v2", "x2", "w2")))
tight <- list(tol = 1e-8, nDcentral = TRUE, maxiter = 500)
first <- nls(y ~ a + b * x + c * z + r * (y1 - a - b * x1 - c * z1), l, list(a = 1, b = 2, c = -1, r = 0.3), control = tight)
second <- nls(v ~ a + b * x + c * w + r * (v1 - a - b * x1 - c * w1) + s * (v2 - a - b * x2 - c * w2), l, list(a = 2, b = -1, c = 1, r = 0.3, s = 0.1), control = tight)
table_of("ar1", c(terms, "ar1"), coef(first), vcov(first), 1e-5)
table_of("ar2", c("intercept", "x", "w", "ar1", "ar2"), coef(second), vcov(second), 1e-5)
table_of("ar1_hc", c(terms, "ar1"), coef(first), sandwich(first), 1e-5)
table_of("both_ar", c("a0", "a1", "a2", "ar1_y"), coef(first), vcov(first), 1e-5)
table_of("both_ar", c("b0", "b1", "b2", "ar1_v", "ar2_v"), coef(second), vcov(second), 1e-5)
p <- coef(first)
ahead <- p[1] + p[2] + p[4]^(1:3) * (d$y[n] - p[1] - p[2] * d$x[n] - p[3] * d$z[n])
for (name in c("ar1_ahead", "both_ahead.y")) expect_all(name, sprintf("control[%d]", 2021:2023), ahead, 1e-5)

# Tests of the residuals.
verdict("serial", bgtest(plain, 3))
verdict("serial", bgtest(plain, 3, type = "F"), c("f", "f_p"))
durbin <- dwtest(plain, exact = TRUE, iterations = 100)
expect("serial.durbin_watson", durbin$statistic)
expect("serial.durbin_watson_p", durbin$p.value, 1e-4)
expect("calm.durbin_watson_p", dwtest(w ~ x, data = d, exact = TRUE, iterations = 100)$p.value, 1e-6)
verdict("spread_test", bptest(plain))
verdict("second_serial", bgtest(other, 2))
split <- anova(plain, lm(y ~ (x + z) * I(year >= 1990), d))
expect_all("broken", c("f", "p"), c(split$F[2], split$`Pr(>F)`[2]))
shifted <- lm(y ~ (x + z) * I(year >= 1990), d)
split <- waldtest(shifted, plain, vcov = nw(shifted, 3))
expect_all("chow(newey, at: 1990)", c("f", "p"), c(split$F[2], split$`Pr(>F)`[2]))

# Counts.
exact <- glm.control(1e-13, 200)
counts <- function(name, fit, terms) {
  fit <- update(fit, start = coef(fit))
  table_of(name, terms, coef(fit), vcov(fit))
  expect_all(name, c("deviance", "loglik"), c(deviance(fit), logLik(fit)))
  invisible(fit)
}
visits <- counts("visiting", glm(visits ~ x + offset(log(people)), poisson, d, control = exact), c("intercept", "x"))
expect("visiting.dispersion", sum(residuals(visits, "pearson")^2) / (n - 2), 1e-6)
expect("visiting.p.x", coef(summary(visits))[2, 4], 1e-4)
expect("visits_ahead.control[2021]", predict(visits, data.frame(x = 1, people = 200), "response"), 1e-6)
table_of("visiting_hc", c("intercept", "x"), coef(visits), vcovHC(visits, "HC3"))
table_of("visiting_hac", c("intercept", "x"), coef(visits), nw(visits, 2))
claims <- counts("claiming", glm.nb(claims ~ x + offset(log(people)), d, control = glm.control(1e-11, 200)), c("intercept", "x"))
expect("claiming.size", claims$theta, 1e-6)
ill <- counts("falling", glm(cbind(ill, people - ill) ~ z, binomial, d, control = exact), c("intercept", "z"))
table_of("share", c("intercept", "z"), coef(ill), vcov(ill))
counts("winning", glm(won ~ x, binomial, d, control = exact), c("intercept", "x"))

# Two equations for one variable.
equations <- list(demand = sold ~ price + x, supply = sold ~ price + z + w)
params <- c("d0", "d1", "d2", "s0", "s1", "s2", "s3")
two <- systemfit(equations, "2SLS", inst = ~ x + z + w, data = d)
table_of("market", params, coef(two), vcov(two))
three <- systemfit(equations, "3SLS", inst = ~ x + z + w, data = d)
table_of("market3", params, coef(three), vcov(three))
stage <- lm(price ~ x + z + w, d)
left <- residuals(two)$demand
sargan <- n * summary(lm(left ~ x + z + w, d))$r.squared
wu <- anova(lm(sold ~ price + x, d), lm(sold ~ price + x + residuals(stage), d))
for (name in c("market", "alone")) expect_all(paste0(name, ".instrument_tests.sold"), c("first_stage.d1", "sargan", "sargan_p", "hausman", "hausman_p"),
  c(anova(lm(price ~ x, d), stage)$F[2], sargan, pchisq(sargan, 1, lower.tail = FALSE), wu$F[2], wu$`Pr(>F)`[2]))
projected <- cbind(1, fitted(stage), d$x)
bread <- solve(crossprod(projected))
table_of("alone", params[1:3], coef(two)[1:3], bread %*% crossprod(projected * left) %*% bread)
p <- coef(two)
price <- (p[1] + p[3] - p[4]) / (p[5] - p[2])
expect_all("cleared", c("price.control[2021]", "sold.control[2021]"), c(price, p[1] + p[2] * price + p[3]))
tied <- anova(lm(I(y - z) ~ I(x - z), d), lm(I(y - z) ~ I(x - z) + z, d))
expect_all("hypothesis(tied, a1 + a2 == 1)", c("f", "p"), c(tied$F[2], tied$`Pr(>F)`[2]))

# An unbalanced panel.
panel <- expand.grid(year = 2001:2010, firm = letters[1:12])[-c(1:3, 25, 61), ]
panel$x <- round(rnorm(nrow(panel)) + as.integer(panel$firm) / 4, 3)
panel$z <- round(rnorm(nrow(panel)), 3)
panel$y <- round(as.integer(panel$firm) + panel$x * rnorm(12, 1, 0.3)[panel$firm] - panel$z + rnorm(nrow(panel)), 3)
panel <- saved(panel, "simulated-firms")
within <- lm(y ~ 0 + x + z + firm, panel)
table_of("pool", c("x", "z"), coef(within)[1:2], vcovCL(within, cluster = ~firm, type = "HC1")[1:2, 1:2])
expect("sum(pool.coef.intercept, by: [])", sum(coef(within)[-(1:2)]), 1e-6)

# Four quarterly series with two common trends.
m <- 120
walks <- apply(matrix(rnorm(2 * m, 0.1), m), 2, cumsum)
e <- data.frame(quarter = paste0(1990 + (0:(m - 1) + 1) %/% 4, "-Q", (0:(m - 1) + 1) %% 4 + 1), oil = round(rnorm(m), 3))
e[c("a", "b", "c", "e")] <- round(50 + cbind(walks[, 1] + ar(m, 0.5), walks[, 2] + ar(m, 0.7) + e$oil / 2, walks %*% c(0.5, 0.5) + ar(m, c(0.4, 0.3)), walks[, 1] + ar(m, 0.8) + sin(1:m * pi / 2)), 3)
e <- saved(e, "simulated-economy")
expect("breusch_godfrey(long).durbin_watson_p", dwtest(diff(a) ~ oil[-1], data = e, exact = FALSE)$p.value, 1e-6)
levels <- e[c("a", "b", "c", "e")]
for (case in list(list("free", "none", NULL, 2), list("held", "const", 4, 3))) {
  ranks <- function(type) ca.jo(levels, type, case[[2]], case[[4]], "transitory", case[[3]])
  expect_all(case[[1]], sprintf("trace[%d]", 1:4), rev(ranks("trace")@teststat))
  expect_all(case[[1]], sprintf("max_eigen[%d]", 1:4), rev(ranks("eigen")@teststat))
  expect_all(case[[1]], paste0("vectors[1].", c("b", "c", "e")), ranks("trace")@V[2:4, 1])
  fit <- cajorls(ranks("trace"), 2)
  model <- paste0(case[[1]], "_model")
  expect_all(model, c("vectors[1].c", "vectors[1].e", "vectors[2].c", "vectors[2].e"), fit$beta[3:4, ])
  expect_all(model, paste0("coef.c_", c("gap1", "gap2", "a_1", "e_1")), coef(fit$rlm)[c("ect1", "ect2", "a.dl1", "e.dl1"), "c.d"])
}
for (case in list(c("none", "none"), c("constant", "drift"), c("linear", "trend")))
  expect(sprintf("adf(economy.a, lags: 2, trend: %s).statistic", case[1]), ur.df(e$a, case[2], 2)@teststat[1], 1e-6)
expect("kpss(economy.a).statistic", ur.kpss(e$a, "mu", "short")@teststat, 1e-6)
expect("kpss(economy.a, trend: linear, lags: 7).statistic", ur.kpss(e$a, "tau", use.lag = 7)@teststat, 1e-6)

finish("econometrics", c("sandwich", "lmtest", "urca", "systemfit", "MASS"))
