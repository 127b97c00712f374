# The fits of benchmarks/outbreaks as they are usually written in R. Usage: Rscript outbreaks.R CASES OUT
library(deSolve)
files <- commandArgs(trailingOnly = TRUE)
rates <- function(t, y, beta) {
  infections <- beta * y[1] * y[3] / 1e5
  list(c(-infections, infections - y[2] / 4, y[2] / 4 - y[3] / 5, y[2] / 4))
}
fit <- function(cases) {
  cost <- function(p) {
    total <- ode(c(99990, 0, 10, 0), 0:length(cases), rates, exp(p[1]))[, 5]
    -sum(dnbinom(cases, mu = plogis(p[2]) * diff(total), size = exp(p[3]), log = TRUE))
  }
  -optim(c(log(0.5), 0, log(10)), cost, hessian = TRUE)$value
}
all <- read.csv(files[1])
write.csv(data.frame(loglik = sapply(split(all$value, all$id), fit)), files[2], row.names = FALSE)
