"""Writes vectors.expected from statsmodels and gretl, on the data that econometrics.R simulates. Run it from this folder."""
import re
import subprocess
import tempfile

import numpy as np
import pandas as pd
import statsmodels
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.api import VAR, VECM, adfuller

lines = []


def expect(expression, value, absolute=None):
    lines.append(f"expect near({expression}, {value:.15g}, {absolute or max(1e-6 * abs(value), 1e-12):.3g})")


table = pd.read_csv("../data/simulated-economy.csv")
names = ["a", "b", "c"]
levels = table[names].to_numpy()
quarters = ["2020-Q2", "2020-Q3", "2020-Q4", "2021-Q1"]


def expect_path(forecast, rows, field="control"):
    for lead in (0, 3):
        for j, name in enumerate(names):
            expect(f'{forecast}.{name}.{field}["{quarters[lead]}"]', rows[lead][j])


fit = VAR(levels).fit(2)
terms = ["intercept"] + [f"{name}_{lag}" for lag in (1, 2) for name in names]
for j, term in enumerate(terms):
    expect(f"second.coef.b_{term}", fit.params[j, 1])
    expect(f"second.se.b_{term}", fit.stderr[j, 1])
expect("second.largest_root", 1 / min(abs(fit.roots)))
free = fit.forecast(levels[-2:], 4)
expect_path("ahead", free)

changes = np.diff(table[["a", "b", "c", "e"]].to_numpy(), axis=0)
for criterion, key in (("aic", "aic"), ("hq", "hqic"), ("bic", "bic")):
    orders = VAR(changes).select_order(6).ics[key][1:]
    expect(f"var([diff(a), diff(b), diff(c), diff(e)], max_order: 6, criterion: {criterion}).order", np.argmin(orders) + 1)

driven = VAR(levels, exog=table[["oil"]].to_numpy()).fit(1)
expect("driven.coef.b_oil", driven.params[1, 1])
expect("driven.se.b_oil", driven.stderr[1, 1])
expect_path("dear", driven.forecast(levels[-1:], 4, exog_future=np.full((4, 1), 2.0)))
logs = np.diff(np.log(levels), axis=0)
expect_path("grown", levels[-1] * np.exp(np.cumsum(VAR(logs).fit(1).forecast(logs[-1:], 4), axis=0)))

irf = fit.irf(6)
for name, values, errors in (
    ("echo", irf.orth_irfs, irf.stderr(orth=True)),
    ("unit_echo", irf.irfs, irf.stderr()),
    ("summed_echo", irf.orth_cum_effects, irf.cum_effect_stderr(orth=True)),
):
    for lead in (0, 1, 6):
        expect(f"{name}.estimate[{lead}]", values[lead, 2, 1])
        expect(f"{name}.se[{lead}]", errors[lead, 2, 1])
for j, name in enumerate(names):
    for lead in (1, 5):
        expect(f"shares.{name}[{lead}]", fit.fevd(5).decomp[2, lead - 1, j])
expect("granger(second, cause: a, effect: c).f", fit.test_causality(2, 0).test_statistic)
expect("granger(second, cause: [a, b], effect: c).f", fit.test_causality(2, [0, 1]).test_statistic)

# The conditional mean of a joint normal, given the path of a.
weights = fit.ma_rep(3)
loading = np.block([[weights[i - j] if i >= j else np.zeros((3, 3)) for j in range(4)] for i in range(4)])
joint = loading @ np.kron(np.eye(4), fit.sigma_u) @ loading.T
known = [0, 3, 6, 9]
moved = free.ravel() + joint[:, known] @ np.linalg.solve(joint[np.ix_(known, known)], np.array([60, 61, 62, 63]) - free.ravel()[known])
expect_path("steered", moved.reshape(4, 3))

for name, deterministic, seasons in (("drifting", "co", 0), ("anchored", "ci", 4), ("bare", "n", 0)):
    tied = VECM(levels, k_ar_diff=1, coint_rank=1, deterministic=deterministic, seasons=seasons).fit()
    expect(f"{name}.vectors[1].c", tied.beta[2, 0])
    expect(f"{name}.coef.c_gap1", tied.alpha[2, 0])
    expect_path(f"{name}_ahead", tied.predict(4))
    expect(f"impulse_response({name}, impulse: a, response: c, shock: unit).estimate[5]", tied.ma_rep(5)[5, 2, 0])

for series, values in (("a", table.a), ("diff(b)", np.diff(table.b)), ("a - e", table.a - table.e)):
    for trend, key in (("none", "n"), ("constant", "c"), ("linear", "ct")):
        statistic, p, lags = adfuller(values, regression=key)[:3]
        for field, value in (("statistic", statistic), ("p", p), ("lags", lags)):
            expect(f"adf({series}, trend: {trend}).{field}", value)
for series, values in (("a - e", table.a - table.e), ("a - b", table.a - table.b)):
    statistic = adfuller(values, 1, "n", None)[0]
    for among in range(2, 7):
        expect(f"adf({series}, lags: 1, among: {among}).p", mackinnonp(statistic, "c", among))

# gretl prints the asymptotic p-values of Johansen's tests to four places.
for name, option in (("none", "--nc"), ("restricted", "--rc"), ("unrestricted", "")):
    with tempfile.TemporaryDirectory() as folder:
        table[["a", "b", "c", "e"]].to_csv(f"{folder}/d.csv", index=False, header=["a", "b", "c", "f"])
        with open(f"{folder}/s.inp", "w") as script:
            script.write(f'open "{folder}/d.csv" --quiet\nsetobs 4 1990:2\njohansen 5 a b c f {option} --asy\n')
        printed = subprocess.run(["gretlcli", "-e", "-b", script.name], capture_output=True, text=True, check=True).stdout
    rows = re.findall(r"\[(\d\.\d+)\].*\[(\d\.\d+)\]", printed)
    assert len(rows) == 4
    for rank, (trace, greatest) in enumerate(rows, 1):
        expect(f"with_{name}.trace_p[{rank}]", float(trace), 6e-5)
        expect(f"with_{name}.max_eigen_p[{rank}]", float(greatest), 6e-5)

gretl = subprocess.run(["gretlcli", "--version"], capture_output=True, text=True).stdout.split()[2]
with open("vectors.expected", "w") as out:
    print(f"# Made by vectors.py with statsmodels {statsmodels.__version__}, gretl {gretl}.", *lines, sep="\n", file=out)
