# A year's forecasts of the airline series by ARIMA and ETS. Usage: Rscript airline.R air-passengers.csv
suppressMessages(library(forecast))
passengers <- ts(read.csv(commandArgs(trailingOnly = TRUE)[1])$passengers, start = c(1949, 1), frequency = 12)
print(forecast(auto.arima(passengers), h = 12))
print(forecast(ets(passengers), h = 12))
