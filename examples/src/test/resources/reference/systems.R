source("common.R")
suppressMessages({ library(deSolve); library(systemfit) })
u <- data_file("ussr")
rate <- function(x) c(x[2] - x[1], (x[-(1:2)] - head(x, -2)) / 2, diff(tail(x, 2)))
coefficients <- function(model, names, fit) {
  for (i in seq_along(names)) {
    expect(sprintf("%s.coef.%s", model, names[i]), coef(fit)[i])
    expect(sprintf("%s.se.%s", model, names[i]), sqrt(vcov(fit)[i, i]))
  }
}

k <- lm(rate(K) / K ~ K + L, u)
l <- lm(rate(L) / L ~ K + L, u)
y <- lm(log(Y / L) ~ log(K / L), u)
coefficients("volterra", c("k0", "kk", "kl"), k)
coefficients("volterra", c("l0", "lk", "ll"), l)
coefficients("volterra", c("scale", "capital"), y)
expect("volterra.coef.labour", 1 - coef(y)[2])
expect("volterra.se.labour", sqrt(vcov(y)[2, 2]))
expect("volterra.fit.K.r2", summary(k)$r.squared)
expect("volterra.fit.L.f", summary(l)$fstatistic[1])
expect("volterra.fit.Y.sigma", sigma(y))
expect("volterra.fit.L.durbin_watson", sum(diff(residuals(l))^2) / sum(residuals(l)^2))
growth <- function(t, x, p) list(x * c(sum(coef(k) * c(1, x)), sum(coef(l) * c(1, x))))
end <- tail(rk4(c(u$K[33], u$L[33]), seq(0, 30, 0.25), growth, NULL), 1)
expect("outlook.K.control[2020]", end[2])
expect("outlook.L.control[2020]", end[3])
expect("outlook.Y.control[2020]", end[3] * exp(sum(coef(y) * c(1, log(end[2] / end[3])))))

v <- cbind(u[-1, ], K1 = u$K[-33], Y1 = u$Y[-33], L1 = u$L[-33], t = 2:33)
b <- coef(systemfit(list(k = log(K) ~ log(K1) + L, y = Y ~ Y1), data = v, restrict.matrix = rbind(c(0, 1, 0, 0, -1))))
for (i in 1:4) expect(paste0("linked.coef.", c("a", "slope", "c", "b")[i]), b[i], 1e-7)
capital <- log(u$K[33])
for (labour in c(120, 110, 100)) capital <- sum(b[1:3] * c(1, capital, labour))
expect("steps.K.control[1993]", exp(capital), 1e-7)

# With labour linear between years, the integral of the growth rate is a trapezoid sum.
g <- coef(lm(rate(log(K)) ~ L, u))
capital <- u$K[33] * exp(2 * g[1] + g[2] * (u$L[33] / 2 + 100 + 80 / 2))
expect("pushed.K.control[1992]", capital)
expect("pushed.Y.control[1992]", capital * (2 - 35 / 100))

# Y is the sum of the two left sides, so its variance is that of both and twice their covariance.
X <- cbind(1, v$t, v$L1)
left <- cbind(v$K, v$Y - v$K)
S <- crossprod(lm.fit(X, left)$residuals) / (32 - 3)
x <- c(1, 34, u$L[33])
leverage <- drop(x %*% solve(crossprod(X), x))
R <- eigen(crossprod(scale(left, scale = FALSE)))$vectors
expect("by_full.Y.sd[1991]", sqrt(leverage * sum(S)), 1e-8)
expect("by_full.Y.mean[1991]", sum(x %*% lm.fit(X, left)$coefficients))
expect("by_apart.Y.sd[1991]", sqrt(leverage * sum(diag(S))), 1e-8)
expect("by_apart.Y.median[1991]", sum(x %*% lm.fit(X, left)$coefficients))
expect("by_turned.Y.sd[1991]", sqrt(leverage * sum(R %*% diag(diag(t(R) %*% S %*% R)) %*% t(R))), 1e-8)
expect("by_tied.Y.sd[1991]", sqrt((leverage - 1 / 32) * sum(S)), 1e-8)
expect("by_partial.Y.sd[1991]", sqrt(leverage * S[2, 2]), 1e-8)
expect("by_partial.K.sd[1991]", 0, absolute = 0)
expect("by_noise.Y.sd[1991]", sqrt(sum(S)), 0.02)
expect("probability(by_noise.K > by_noise.K.control and by_noise.Y > by_noise.Y.control)[1991]",
  1 / 4 + asin(sum(S[1, ]) / sqrt(S[1, 1] * sum(S))) / (2 * pi), absolute = 0.01)
finish("systems", c("deSolve", "systemfit"))
