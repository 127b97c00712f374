# Weighted least squares by lm, ordered classes by polr, and unordered ones by a Poisson model of their indicators.
# It also writes simulated-classes.csv.
source("common.R")
library(MASS)
set.seed(1994)
n <- 150
d <- data.frame(t = 1:(n + 2), x = round(rnorm(n + 2), 3), z = round(runif(n + 2, 1990, 2020), 1), size = sample(2:40, n + 2, TRUE))
d$mean <- round(3 + 0.8 * d$x + rnorm(n + 2, sd = 4 / sqrt(d$size)), 3)
d$grade <- c(-1, 0, 2, 5)[cut(1.2 * d$x + 0.05 * (d$z - 2005) + rlogis(n + 2), c(-Inf, -1, 0.3, 1.5, Inf), labels = FALSE)]
d$state <- sapply(d$x, function(x) sample(3, 1, prob = exp(c(0, 1.2 * x, -x))))
d$level <- round(exp(3 + as.numeric(filter(0.1 * d$x + rnorm(n + 2, sd = 0.05), c(0.9, -0.4), "recursive"))), 3)
d[n + 1:2, c("mean", "grade", "state", "level")] <- NA
d$mean[7] <- NA
write.csv(d, "../data/simulated-classes.csv", row.names = FALSE, na = "")
past <- d[1:n, ]
future <- d[n + 1:2, ]

w <- lm(mean ~ x + z, past, weights = size)
s <- summary(w)
expect("weighed.coef.x", coef(w)[["x"]])
expect("weighed.se.z", s$coefficients["z", 2])
expect("weighed.sigma", s$sigma)
expect("weighed.r2", s$r.squared)
expect("weighed.f", s$fstatistic[[1]])
expect("weighed.loglik", logLik(w))
expect("weighed.fitted[9]", fitted(w)[["9"]])
expect("weighed.innovations[9]", weighted.residuals(w)[["9"]])
bands <- predict(w, future, interval = "prediction", weights = future$size)
for (i in 1:2) expect(sprintf("further.hi95[%d]", n + i), bands[i, "upr"], 1e-8)
X <- model.matrix(w) * sqrt(weights(w))
bread <- chol2inv(qr.R(qr(X)))
expect("robust.se.x", sqrt((bread %*% crossprod(X * weighted.residuals(w)) %*% bread)[2, 2] * nrow(X) / w$df.residual), 1e-7)
expect("origin.r2", summary(lm(mean ~ 0 + x, past, weights = size))$r.squared)

for (link in c("logit", "probit")) {
  p <- polr(factor(grade) ~ x + I(z - 2005), past, method = sub("logit", "logistic", link), Hess = TRUE, control = list(reltol = 1e-15))
  expect(paste0(link, ".coef.x"), coef(p)[[1]], 1e-6)
  expect(paste0(link, ".coef.cut2"), p$zeta[[2]] + 2005 * coef(p)[[2]], 1e-6)
  expect(paste0(link, ".se.x"), sqrt(vcov(p)[1, 1]), 1e-4)
  cut2 <- c(0, 2005, 0, 1, 0)
  expect(paste0(link, ".se.cut2"), sqrt(drop(cut2 %*% vcov(p) %*% cut2)), 1e-3)
  expect(paste0(link, ".loglik"), logLik(p))
  expect(sprintf("probability(by_%s == 2)[%d]", link, n + 2), predict(p, future, type = "probs")[2, 3], 1e-6)
}

# Each row has a constant of its own, which makes its three indicators sum to 1.
multinomial <- function(term, rows) {
  long <- data.frame(row = factor(rep(rows, 3)), k = rep(1:3, each = length(rows)), x = d[[term]][rows])
  long$came <- as.numeric(d$state[rows] == long$k)
  X <- with(long, cbind(k == 2, (k == 2) * x, k == 3, (k == 3) * x))
  glm(long$came ~ 0 + X + long$row, family = poisson, control = list(epsilon = 1e-13))
}
chances <- function(term, origin) {
  odds <- exp(c(0, c(1, d[[term]][origin + 1]) %*% matrix(coef(multinomial(term, 1:origin))[1:4], 2)))
  odds / sum(odds)
}
m <- multinomial("x", 1:n)
expect('by_x.coef["3: x"]', coef(m)[[4]], 1e-8)
expect('by_x.se["2: x"]', sqrt(vcov(m)[2, 2]), 1e-6)
expect("by_x.loglik", logLik(m) + n)
brier <- sapply(c("x", "size"), function(term) sum(sapply((n - 8):(n - 1), function(o) (chances(term, o) - (d$state[o + 1] == 1:3))^2)))
shares <- (1 / brier) / sum(1 / brier)
expect("both.weights.by_x", shares[["x"]], 1e-7)
for (k in 1:3) {
  expect(sprintf("probability(alone == %d)[%d]", k, n + 1), chances("x", n)[k], 1e-7)
  expect(sprintf("probability(pooled == %d)[%d]", k, n + 1), sum(shares * c(chances("x", n)[k], chances("size", n)[k])), 1e-7)
}
finish("classes", "MASS")
