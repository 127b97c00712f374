source("common.R")
# The derivative of an end state with respect to the start, by central differences.
jacobian <- function(f, x, h = 1e-6) sapply(seq_along(x), function(j) (f(replace(x, j, x[j] + h)) - f(replace(x, j, x[j] - h))) / (2 * h))
iterate <- function(step, n) function(x) { for (k in 1:n) x <- step(x, k); x }
axes <- function(name, M, relative = 1e-6) for (k in seq_len(NROW(M))) expect(sprintf("%s.growth[%d]", name, k), svd(M)$d[k], absolute = relative * svd(M)$d[1])

M <- jacobian(iterate(function(s, k) c(1 - 1.4 * s[1]^2 + s[2], 0.3 * s[1]), 5), c(0.1, 0.1))
axes("henon_axes", diag(1 / c(1, 0.3)) %*% M %*% diag(c(1, 0.3)))
expect("henon_bred.growth[1]", max(Mod(eigen(M)$values)), 1e-5)
s <- c(0.1, 0.1); v <- c(1, 0); total <- 0
for (k in 1:1e6) { v <- c(-2.8 * s[1] * v[1] + v[2], 0.3 * v[1]); s <- c(1 - 1.4 * s[1]^2 + s[2], 0.3 * s[1]); size <- sqrt(sum(v^2)); total <- total + log(size); v <- v / size }
expect("henon_rates[1]", total / 1e6, absolute = 0.004)
expect("henon_rates[1] + henon_rates[2]", log(0.3))
expect("logistic_rate[1]", log(2), absolute = 1e-3)
expect("cycle_rate[1]", log(4 + 2 * 3.2 - 3.2^2) / 2)
axes("seasonal_axes", jacobian(iterate(function(s, k) c((2.5 + 0.5 * sin(k)) * s[1] * (1 - s[2]), s[1]), 6), c(0.4, 0.4)))

z <- log(data_file("lynx")[[2]]); E <- embed(z, 3); last <- E[nrow(E), 1:2]
b <- coef(lm(E[, 1] ~ E[, -1])); A <- rbind(b[-1], c(1, 0))
axes("swing_axes", A %*% A %*% A, 1e-9)
expect("swing_rates[1]", log(max(Mod(eigen(A)$values))), absolute = 5e-4)
b <- coef(lm(E[, 1] ~ E[, 2] + exp(E[, 3])))
axes("ricker_axes", jacobian(iterate(function(s, k) c(sum(b * c(1, s[1], exp(s[2]))), s[1]), 3), last))

duffing <- function(t, s) c(s[2], s[1] - s[1]^3 - 0.25 * s[2] + 0.3 * cos(t))
rk4 <- function(s, k, h = 0.001, t = (k - 1) * h) { a <- duffing(t, s); b <- duffing(t + h / 2, s + h / 2 * a); c <- duffing(t + h / 2, s + h / 2 * b); s + h / 6 * (a + 2 * b + 2 * c + duffing(t + h, s + h * c)) }
M <- jacobian(iterate(rk4, 7300), c(1, 0), 1e-5)
axes("duffing_axes", M, 1e-5)
roots <- eigen(jacobian(iterate(rk4, 12000), c(1, 0), 1e-5))$values
stopifnot(is.numeric(roots))
expect("duffing_bred.growth[1]", max(abs(roots)), 1e-3)
expect("duffing_rates[1] + duffing_rates[2]", -0.25, 1e-4)
expect("pulsed_axes.growth[1]", exp(0.3), 1e-6)

L <- data_file("ussr")$L
expect("fed_held.growth[1]", exp(-L[1] / 100), 1e-7)
expect("fed_known.growth[1]", exp(-sum(L[1:10] + L[2:11]) / 2000), 1e-7)
expect("stepped_known.growth[1]", prod(L[1:10] / 100))

# The roots of x + exp(-x) = 0 come in conjugate pairs.
root <- function(x) { for (k in 1:50) x <- x - (x + exp(-x)) / (1 - exp(-x)); Re(x) }
expect("(late_rates[1] + late_rates[2]) / 2", root(1.3i), 1e-3)
expect("(late_rates[3] + late_rates[4]) / 2", root(-2 + 7.6i), 1e-3)
# The trapezoid rule, in steps of 0.001.
blood <- function(start) {
  u <- rep(start, 57001); made <- function(past) 0.2 * past / (1 + past^10)
  for (i in 17001:57000) u[i + 1] <- (u[i] * (1 - 5e-5) + 5e-4 * (made(u[i - 17000]) + made(u[i - 16999]))) / (1 + 5e-5)
  u[57001]
}
axes("blood_axes", jacobian(blood, 1.2, 1e-4), 2e-3)
expect("blood_bred.growth[1]", abs(jacobian(blood, 1.2, 1e-4)), 2e-3)
# A chaotic flow has one exponent of zero, along its own motion.
expect("blood_rates[2]", 0, absolute = 5e-4)
finish("growing")
