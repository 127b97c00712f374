"""What the benchmarks share: running a command under a clock, and scoring forecasts as the M competitions do."""
import csv
import os
import statistics
import subprocess
import time
from collections import defaultdict, namedtuple
from pathlib import Path

HERE = Path(__file__).resolve().parent
AUSPEX = HERE.parent / "auspex"

# Seasonal period and horizon.
M3 = {"yearly": (1, 6), "quarterly": (4, 8), "monthly": (12, 18), "other": (1, 8)}
SCORES = ("smape", "mase", "cover80", "cover95", "msis")

# Idle BLAS threads spin, which would be counted against R.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

Usage = namedtuple("Usage", "wall cpu megabytes")


def measure(command, **environment):
    """Runs a command, which must succeed, and returns what its whole process used."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, env={**os.environ, **environment})
    errors = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{errors}")
    return Usage(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def run_spec(text, folder, *options, **environment):
    """Runs a spec in a folder; the results are in folder/out."""
    subprocess.run([AUSPEX, "--version"], check=True, stdout=subprocess.DEVNULL)  # Any build is not timed.
    spec = Path(folder) / "benchmark.apx"
    spec.write_text(text)
    return measure([AUSPEX, "run", spec, "--out", Path(folder) / "out", "--no-cache", *options], **environment)


def panel_spec(file, period, horizon, models):
    """A spec that forecasts each series of a file, as `y`, by some named models."""
    lines = [f'data panel = read("{Path(file).resolve()}", key: "id", time: "t", period: {period})', "series y = panel.value"]
    return "\n".join(lines + [f"forecast {name} = predict({model}, horizon: {horizon})" for name, model in models.items()])


def rows(file):
    with open(file, newline="") as text:
        return list(csv.DictReader(text))


def by_id(file):
    grouped = defaultdict(list)
    for row in rows(file):
        grouped[row["id"]].append(row)
    return grouped


def read_series(file):
    return {name: [float(row["value"]) for row in own] for name, own in by_id(file).items()}


def write_series(file, series):
    write_pairs(file, series.items())


def write_noisy_copies(file, originals, size, noise):
    """A panel of any size. It is never held whole: Linux counts this process's peak memory into each command's."""
    write_pairs(file, ((f"S{i}", [round(value * noise.gauss(1, 0.002), 2) for value in noise.choice(originals)]) for i in range(size)))


def write_pairs(file, pairs):
    with open(file, "w") as text:
        text.write("id,t,value\n")
        for name, values in pairs:
            text.writelines(f"{name},{t},{value!r}\n" for t, value in enumerate(values, 1))


def score(forecast_file, train, test, period):
    """For each series, the scores of the forecast's median and bands, averaged over the horizon."""
    scores = {}
    for name, forecast in by_id(forecast_file).items():
        past = train[name]
        scale = statistics.fmean(abs(a - b) for a, b in zip(past[period:], past))
        steps = []
        for y, row in zip(test[name], forecast, strict=True):
            point, lo80, hi80, lo, hi = (float(row[column]) for column in ("median", "lo80", "hi80", "lo95", "hi95"))
            steps.append((200 * abs(y - point) / (abs(y) + abs(point)), abs(y - point) / scale, lo80 <= y <= hi80, lo <= y <= hi,
                          (hi - lo + 40 * max(0, lo - y) + 40 * max(0, y - hi)) / scale))
        scores[name] = dict(zip(SCORES, map(statistics.fmean, zip(*steps))))
    assert scores.keys() == test.keys(), "a series has no forecast"
    return scores


def mean_of(scores, field):
    return statistics.fmean(float(one[field]) for one in scores)


def score_line(label, scores):
    scores = list(scores)
    cover80 = f"{100 * mean_of(scores, 'cover80'):5.1f}%" if "cover80" in scores[0] else "     -"
    return (f"{label:24} sMAPE {mean_of(scores, 'smape'):6.3f}  MASE {mean_of(scores, 'mase'):6.4f}  80% covers {cover80}"
            f"  95% covers {100 * mean_of(scores, 'cover95'):5.1f}%  MSIS {mean_of(scores, 'msis'):6.2f}")
