#!/usr/bin/env python3
"""Compares every calendar of holidays with the Python package `holidays` for 2000 to 2040, and makes the table that corrects Jollyday's.

Usage: benchmarks/holiday_tables.py            counts the days that differ, before and after the corrections
       benchmarks/holiday_tables.py --list     and names those that are left
       benchmarks/holiday_tables.py --write    writes the table again
"""

import argparse
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from importlib.metadata import version
from itertools import groupby
from pathlib import Path

from holiday_reference import BRIDGE, COMPARED, LISTED, SEARCHED, DayOff, Listing, Reference, Source, country_of, listing, vocabulary

ROOT = Path(__file__).resolve().parent.parent
TABLE = ROOT / "runtime/src/main/resources/org/auspex/runtime/data/terms/holidays.txt"
ADDED = ("CN",)
HEADER = f"""\
# Corrections to Jollyday's holidays. Written by benchmarks/holiday_tables.py; the class Corrections explains the lines.
# The dates are those of the Python package holidays {version("holidays")}, by the Vacanza Team and contributors, under the MIT licence.
"""

ByYear = dict[tuple[str, int], frozenset[DayOff]]


def java(classpath: str, *arguments: str | int) -> list[list[str]]:
    command = ["java", "-cp", classpath, str(ROOT / "benchmarks/HolidayDates.java"), *map(str, arguments)]
    return [line.split() for line in subprocess.check_output(command, text=True).splitlines()]


def read_jollyday(classpath: str) -> dict[str, Source]:
    """Each country comes before its regions."""
    sources = {code: Source(code, frozenset(), frozenset(), frozenset()) for code in ADDED}
    for code, *cells in java(classpath, "jollyday", SEARCHED[0], SEARCHED[-1]):
        kinds = {
            DayOff(key.rpartition(".")[2].lower() or "holiday", date.fromisoformat(day), date.fromisoformat(observed)): kind
            for key, day, observed, kind in (cell.split(",") for cell in cells)
        }
        national = sources[country_of(code)].days if "-" in code else kinds.keys()
        sources[code] = Source(
            code,
            frozenset(kinds),
            frozenset(one.name for one, kind in kinds.items() if kind == "BANK_HOLIDAY"),
            frozenset(one.name for one in national),
        )
    return dict(sorted(sources.items()))


def by_year(days: Iterable[DayOff]) -> ByYear:
    grouped: defaultdict[tuple[str, int], set[DayOff]] = defaultdict(set)
    for holiday in days:
        grouped[holiday.name, holiday.actual.year].add(holiday)
    return {key: frozenset(own) for key, own in grouped.items()}


def days_off(days: Iterable[DayOff]) -> set[date]:
    return {day for holiday in days for day in holiday.days_off()}


def runs(years: Iterable[int]) -> str:
    """2000, 2001, 2002 and 2005 are `0-2,5`."""
    spans = [[year - COMPARED[0] for _, year in run] for _, run in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0])]
    return ",".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def dates(days: Iterable[DayOff]) -> list[str]:
    years: defaultdict[str, list[int]] = defaultdict(list)
    for _, day, observed in days:
        years[f"{day:%m%d}" + (f"{(observed - day).days:+}" if observed != day else "")].append(day.year)
    return [f"{day}:{runs(own)}" for day, own in sorted(years.items())]


@dataclass
class Section:
    """One calendar's corrections, which act after those of the calendars that it lies in."""

    replaced: ByYear = field(default_factory=dict)
    hidden: set[str] = field(default_factory=set)
    shown: set[str] = field(default_factory=set)
    facts: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        lines = [*self.facts, *(["!hidden " + " ".join(sorted(self.hidden))] if self.hidden else [])]
        lines += ["!shown " + " ".join(sorted(self.shown))] if self.shown else []
        for name, keys in groupby(sorted(self.replaced), lambda key: key[0]):
            years = [year for _, year in keys]
            lines.append(" ".join([name, runs(years), *dates(day for year in years for day in self.replaced[name, year])]))
        return lines


def corrected(source: Source, sections: list[Section]) -> tuple[ByYear, set[str]]:
    days, hidden = by_year(source.days), set[str]()
    for section in sections:
        days |= section.replaced
        hidden = (hidden - section.shown) | section.hidden
    return days, hidden


def correct(source: Source, theirs: Listing, right: set[DayOff], above: list[Section]) -> Section:
    """Where Jollyday gives a holiday the right days off in a year, it stays as it is, whichever day it takes for the moved one."""
    years = [year for year in COMPARED if year in theirs.years]
    original, wanted = by_year(source.days), by_year(right)
    inherited, hidden = corrected(source, above)
    alive = {name for name, year in wanted if year in years}
    # A name without a day left must still serve `only:`, so it is hidden and keeps its dates.
    gone = {name for (name, year), own in inherited.items() if year in years and own} - alive
    section = Section(hidden=gone - hidden, shown=hidden & alive)
    for key in wanted.keys() | inherited.keys():
        if key[1] in years and key[0] not in gone:
            own, want = original.get(key, frozenset()), wanted.get(key, frozenset())
            best = own if days_off(own) == days_off(want) else want
            if best != inherited.get(key, frozenset()):
                section.replaced[key] = best
    section.facts = [f"!years {covered(source, theirs, right, [*above, section])}"]
    if not above:
        # Bridge days are fixed a year or so ahead. A country whose last one lies further back has given them up.
        decreed = max((year for name, year in wanted if name == BRIDGE), default=0)
        section.facts += [f"!decreed {decreed}"] if decreed >= 2026 else []
        worked = [DayOff("", day, day) for day in theirs.worked if day.year in years]
        section.facts += [" ".join(["!worked", *dates(worked)])] if worked else []
    return section


def covered(source: Source, theirs: Listing, right: set[DayOff], sections: list[Section]) -> str:
    """The years compared, and as many on either side as Jollyday's rules get right by themselves."""
    days, hidden = corrected(source, sections)
    ours = days_off(holiday for (name, _), own in days.items() if name not in hidden for holiday in own)
    wrong = {day.year for day in ours ^ days_off(right) if day.weekday() < 6}
    good = (set(theirs.years) & set(LISTED.get(country_of(source.code), SEARCHED))) - (wrong - set(COMPARED))
    first = last = 2020
    while first - 1 in good:
        first -= 1
    while last + 1 in good:
        last += 1
    return f"{first} {last}"


def path_of(code: str) -> list[str]:
    return ["-".join(code.split("-")[: depth + 1]) for depth in range(code.count("-") + 1)]


def make_sections(sources: dict[str, Source]) -> dict[str, Section]:
    usual = vocabulary(sources.values())
    sections: dict[str, Section] = {}
    for code, source in sources.items():
        above = [sections[whole] for whole in path_of(code) if whole in sections]
        if theirs := listing(code):
            sections[code] = correct(source, theirs, Reference(source, theirs, usual).days(), above)
        days, _ = corrected(source, [sections[whole] for whole in path_of(code) if whole in sections])
        lost = {one.name for one in source.days if 1950 <= one.actual.year <= 2050} - {
            name for (name, year), own in days.items() if own and 1950 <= year <= 2050
        }
        assert not lost, f"{code} would lose the names {lost}"
    return sections


def compare(sources: dict[str, Source], classpath: str, listing_them: bool) -> None:
    """A calendar without a list of its own in the package is set against that of the region or country around it."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for code, *cells in java(classpath, "auspex", COMPARED[0], COMPARED[-1], *sources):
        theirs = next(filter(None, map(listing, reversed(path_of(code)))), None)
        if theirs is None:
            print(f"{code} has no counterpart")
            continue
        kind = "regions" if "-" in code else "countries and markets"
        count = counts[kind if listing(code) else "regions that the package lacks"]
        before, after = (
            sorted(day for day in ours ^ theirs.days if day.year in COMPARED and day.year in theirs.years)
            for ours in (days_off(sources[code].days), set(map(date.fromisoformat, cells)))
        )
        count.update(calendars=1, before=len(before), after=len(after), sundays=sum(day.weekday() == 6 for day in after))
        if listing_them and listing(code) and after:
            names = {one.day: "lacks " + one.title for one in theirs.public if one.day in theirs.days} | {
                day: "has " + one.name for one in sources[code].days for day in one.days_off() if day not in theirs.days
            }
            left = Counter(names.get(day, "lacks a day not taken" if day in theirs.days else "has another") for day in after)
            print(f"{code}: " + ", ".join(f"{name} ({number})" for name, number in left.items()))
    for kind, count in counts.items():
        print(f"{count['calendars']:4} {kind:31} {count['before']:6} days differed, {count['after']:6} do, {count['sundays']:6} of them Sundays")


def built_classpath() -> str:
    subprocess.run([ROOT / "auspex", "--version"], check=True, stdout=subprocess.DEVNULL)
    return str(next(ROOT.glob("target/launcher/[0-9]*/lib/auspex.jar")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--list", action="store_true")
    parser.add_argument("--classpath", help="of Auspex, in place of this clone's build")
    options = parser.parse_args()
    classpath = options.classpath or built_classpath()
    sources = read_jollyday(classpath)
    if options.write:
        sections = make_sections(sources)
        TABLE.write_text(HEADER + "".join(f"[{code}]\n" + "".join(line + "\n" for line in own.lines()) for code, own in sections.items()))
    else:
        compare(sources, classpath, options.list)


if __name__ == "__main__":
    main()
