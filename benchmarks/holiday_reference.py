"""What each calendar should hold: the dates of the Python package `holidays`, under Jollyday's names, less the differences of definition."""

import re
import unicodedata
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

import holidays
from dateutil.easter import EASTER_ORTHODOX, easter

COMPARED = range(2000, 2041)
SEARCHED = range(1940, 2101)
BRIDGE = "bridge_day"

# The package's list for a calendar whose code it does not use. The London Metal Exchange closes with the stock exchange.
COUNTERPARTS: dict[str, tuple[str, str | None]] = {
    "NYSE": ("NYSE", None),
    "TARGET": ("ECB", None),
    "LME": ("XLON", None),
    "NYSE_EURONEXT": ("XPAR", None),
    "DE-BY-AG": ("DE", "Augsburg"),
    "FR-67": ("FR", "6AE"),
    "FR-68": ("FR", "6AE"),
    "IT-32": ("IT", "BZ"),
    "BR-SP-CSP": ("BR", "São Paulo Capital"),
}
# It gives each mainland district of Portugal the municipal holiday of its capital.
NO_COUNTERPART = re.compile(r"DJ_STOXX|PT-[01]\d")
# Its Hindu feasts are listed for these years. It has no day off in Ukraine under martial law, from 2022.
LISTED = {"IN": range(2001, 2036), "MU": range(2001, 2036)}
ENDS = {"UA": 2021}
# Hong Kong's general holidays, on which banks and offices close, are a category of their own there.
CATEGORY = {"HK": "optional"}
# Days on which much is closed, though no law makes them holidays for all. Those that Jollyday has are kept.
CUSTOMARY = ("bank", "de_facto", "government", "half_day", "optional", "orthodox")
# Here a day in lieu lengthens a feast, whose days on the weekend still count.
LENGTHENED = ("CN", "EG", "SA")

# The package's days that are not taken: commemorated or partly staffed, or not shared by all regions.
NOT_TAKEN = {
    "NL": "Good Friday",
    "US": "Columbus Day",
    "US-..": "Susan B. Anthony Day",
    "US-TX": "Confederate Memorial Day|Texas Independence Day|Cesar Chavez Day|Good Friday|San Jacinto Day|Lyndon Baines Johnson Day",
}
# A region's own holidays are kept where the package does not know them, except these.
STRUCK = {"US-..": "columbus_day|indigenous_peoples_day|presidents_day", "NZ-CAN": "canterbury_south_anniversary", "ES-..": ".*"}
# Names for one holiday that the dates do not reveal, since Jollyday's are wrong.
ALIASES = {
    "AU-ACT": {"Family & Community Day": "family_community"},
    "BA.*": {"Catholic Easter Monday": "easter_monday", "Orthodox Good Friday": "good_friday"},
    "CL": {"Saint Peter and Saint Paul's Day": "st_peter_paul", "Meeting of Two Worlds' Day": "columbus_day"},
    "CY.*": {"Green Monday": "clean_monday"},
    "ET": {"Epiphany": "timkat"},
    "HK": {
        "The Second Day following Mid-Autumn Festival": "day_following_chinese_mid_autumn",
        "Buddha's Birthday": "birthday_of_the_buddha",
        "the Buddha's Birthday": "birthday_of_the_buddha",
        "Chinese New Year's Eve": "lunar_new_years_day",
    },
    "IN.*": {"Ashura": "aschura"},
    "KZ": {"Nowruz Holiday": "spring_day"},
    "LME": {"Late Summer Bank Holiday": "bank_holiday", "Summer Bank Holiday": "bank_holiday"},
    "US-GA|US-IN": {"Washington's Birthday": "washingtons_birthday"},
    "US-MS|US-TX": {"Confederate Memorial Day": "confederate"},
}

REMARK = re.compile(r" \((observed|estimated|observed, estimated)\)")
IN_LIEU = re.compile(r"Monday following |Substitute Holiday|The day following (?!Good Friday|Easter Monday|Mid-Autumn)")
FIRST_THREE = ("Chinese New Year", "The second day of Chinese New Year", "The third day of Chinese New Year")


class DayOff(NamedTuple):
    name: str
    actual: date
    observed: date

    def days_off(self) -> set[date]:
        """A holiday that is moved from a weekday leaves a working day behind."""
        return {self.observed, self.actual} if is_weekend(self.actual) else {self.observed}


@dataclass(frozen=True)
class Source:
    """A calendar as Jollyday has it."""

    code: str
    days: frozenset[DayOff]
    bank: frozenset[str]
    national: frozenset[str]


class Listed(NamedTuple):
    """A day of the package's. The days of a feast are told apart by their place in it."""

    title: str
    place: int
    day: date
    in_lieu: bool


@dataclass(frozen=True)
class Listing:
    years: range
    public: list[Listed]
    customary: list[Listed]
    worked: frozenset[date]
    days: frozenset[date]


def is_weekend(day: date) -> bool:
    return day.weekday() >= 5


def is_always_sunday(days: list[DayOff]) -> bool:
    """Whether Easter Sunday and its like are holidays is a matter of definition."""
    compared = [holiday.observed for holiday in days if holiday.actual.year in COMPARED]
    return len(compared) > 5 and all(day.weekday() == 6 for day in compared)


def country_of(code: str) -> str:
    return code.split("-")[0]


def named_in(table: dict[str, str], code: str, name: str) -> bool:
    return any(re.fullmatch(codes, code) and re.fullmatch(names, name) for codes, names in table.items())


def slug(title: str) -> str:
    plain = unicodedata.normalize("NFKD", re.sub(r"['.]| \(.*\)", "", title)).encode("ascii", "ignore").decode().lower()
    words = "_".join(re.findall(r"[a-z0-9]+", plain))
    return words if words[0].isalpha() else "day_" + words


def entity(code: str, part: str | None, category: str, years: Iterable[int] = SEARCHED) -> holidays.HolidayBase:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns of the years in LISTED.
        return holidays.country_holidays(code, subdiv=part, years=years, language="en_US", categories=category)


def counterpart(code: str) -> tuple[str, str | None] | None:
    if code in COUNTERPARTS:
        return COUNTERPARTS[code]
    country, _, part = code.partition("-")
    if NO_COUNTERPART.fullmatch(code) or (part and part not in entity(country, None, "public", []).subdivisions):
        return None
    return country, part or None


def listed(calendar: holidays.HolidayBase) -> list[Listed]:
    found: list[Listed] = []
    places: dict[tuple[str, date], int] = {}
    for day in sorted(calendar):
        for label in calendar.get_list(day):
            title = BRIDGE if re.match(r"Day off|Bridge Public", label) else IN_LIEU.sub("", REMARK.sub("", label))
            in_lieu = "(observed" in label or bool(IN_LIEU.match(label))
            if title == "The fourth day of Chinese New Year":
                # Hong Kong gives it for whichever of the first three is a Sunday, and the package omits that one.
                title, in_lieu = FIRST_THREE[2 - day.weekday()], True
                found.append(Listed(title, 0, day - timedelta(day.weekday() + 1), False))
            place = 0 if in_lieu or title == BRIDGE else places.get((title, day - timedelta(1)), -1) + 1
            if not in_lieu:
                places[title, day] = place
            found.append(Listed(title, place, day, in_lieu))
    return found


@cache
def listing(code: str) -> Listing | None:
    known = counterpart(code)
    if known is None:
        return None
    country, part = known
    own = entity(country, part, CATEGORY.get(country, "public"))
    public = listed(own)
    if code == "AU":
        # Days in lieu are the states' to give, so the package leaves them out of the country's even where all states agree.
        states = [entity(country, state, "public") for state in own.subdivisions]
        public += [one for one in listed(states[0]) if one.day not in own and all(one.day in state for state in states)]
    customary = [one for kind in CUSTOMARY if kind in own.supported_categories for one in listed(entity(country, part, kind))]
    years = range(max(own.start_year, SEARCHED[0]), min(own.end_year, ENDS.get(country, SEARCHED[-1])) + 1)
    taken = [one for one in public if not named_in(NOT_TAKEN, code, one.title)]
    return Listing(years, taken, customary, frozenset(own.weekend_workdays), frozenset(own))


Names = dict[tuple[str, int], list[str]]


def coinciding(ours: Iterable[DayOff], theirs: list[Listed]) -> Names:
    """Jollyday's names for each of the package's holidays, the best first: those that share a quarter of the rarer one's days."""
    on: defaultdict[date, set[str]] = defaultdict(set)
    often: Counter[str] = Counter()
    for holiday in ours:
        if holiday.actual.year in COMPARED:
            often[holiday.name] += 1
            on[holiday.actual].add(holiday.name)
            on[holiday.observed].add(holiday.name)
    votes: defaultdict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    count: Counter[tuple[str, int]] = Counter()
    for one in theirs:
        if one.day.year in COMPARED and one.title not in ("", BRIDGE):
            count[one.title, one.place] += 1
            votes[one.title, one.place].update(on[one.day])

    def is_same(key: tuple[str, int], name: str) -> bool:
        shared, rarer = votes[key][name], min(count[key], often[name])
        # A day that was given once or twice may fall on a yearly holiday by chance.
        by_chance = shared <= 2 and often[name] > 10
        outvoted = 2 * shared < max(votes[key].values()) * min(1, often[name] / count[key])
        return 4 * shared >= rarer and not by_chance and not outvoted

    return {key: sorted((name for name in own if is_same(key, name)), key=lambda name: (-own[name], often[name], name)) for key, own in votes.items()}


def vocabulary(sources: Iterable[Source]) -> dict[str, str]:
    """The name that several countries give to a holiday, such as `christmas` for "Christmas Day"."""
    uses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for source in sources:
        if "-" not in source.code and (theirs := listing(source.code)):
            for (title, place), names in coinciding(source.days, theirs.public).items():
                uses[title].update(names[:1] if place == 0 else [])
    best = {title: min(own, key=lambda name: (-own[name], name)) for title, own in uses.items() if own}
    return {title: name for title, name in best.items() if uses[title][name] >= 3}


class Reference:
    """The right days of one calendar."""

    def __init__(self, source: Source, theirs: Listing, usual: dict[str, str]) -> None:
        self.source, self.theirs, self.usual = source, theirs, usual
        self.ours: defaultdict[str, list[DayOff]] = defaultdict(list)
        for holiday in sorted(source.days):
            self.ours[holiday.name].append(holiday)
        self.matches = coinciding(source.days, theirs.public)

    def near(self, name: str, day: date, reach: int) -> list[DayOff]:
        return [holiday for holiday in self.ours.get(name, []) if abs((holiday.actual - day).days) <= reach]

    def names(self, one: Listed) -> list[str]:
        """Jollyday may have two names for a day, or one for each reign."""
        for codes, aliases in ALIASES.items():
            if re.fullmatch(codes, self.source.code) and one.title in aliases:
                return [aliases[one.title]]
        for place in range(one.place, -1, -1):
            if matched := self.matches.get((one.title, place)):
                exact = [name for name in matched if any(one.day in (own.actual, own.observed) for own in self.near(name, one.day, 10))]
                # The numbered days of an Islamic feast are often one off, so they go by their place in it.
                regular = [name for name in exact if not re.search(r"_[23]$|ramadan_end|arafaat", name) or name == matched[0]]
                return regular or [name for name in matched if self.near(name, one.day, 45)][:1] or matched[:1]
        if renamed := [name for name in self.ours if self.is_renamed(name, one)]:
            return renamed
        return [slug(one.title) if slug(one.title) in self.ours else self.usual.get(one.title, slug(one.title))]

    def is_renamed(self, name: str, one: Listed) -> bool:
        """Whether a holiday has another title for a year or two, and its usual one is absent."""
        if one.title == BRIDGE or not any(one.day in (own.actual, own.observed) for own in self.near(name, one.day, 10)):
            return False
        usual = {title for (title, _), names in self.matches.items() if name in names}
        return bool(usual) and not any(other.title in usual and other.day.year == one.day.year for other in self.theirs.public)

    def alone(self, name: str, one: Listed, taken: set[date]) -> DayOff:
        """A day whose holiday may have a date of its own that only Jollyday gives."""
        for own in self.near(name, one.day, 7):
            if own.observed == one.day and own.actual != one.day and (own.actual not in taken or one.in_lieu):
                return own
        if not any(own.actual == one.day for own in self.near(name, one.day, 0)):
            for own in self.near(name, one.day, 7):
                if own.actual not in taken and (one.in_lieu or (is_weekend(own.actual) and own.observed != own.actual)):
                    return DayOff(name, own.actual, one.day)
        return DayOff(name, one.day, one.day)

    def package(self) -> set[DayOff]:
        """The package lists a day in lieu beside its holiday; here the two are one."""
        taken = {one.day for one in self.theirs.public}
        proper = [one for one in self.theirs.public if not one.in_lieu]
        by_year: defaultdict[int, list[Listed]] = defaultdict(list)
        for one in proper:
            by_year[one.day.year].append(one)
        found: set[DayOff] = set()
        moved: set[Listed] = set()
        for lieu in (one for one in self.theirs.public if one.in_lieu):
            causes = [
                one
                for year in range(lieu.day.year - 1, lieu.day.year + 2)
                for one in by_year[year]
                if one not in moved
                and abs((one.day - lieu.day).days) <= 9
                and (one.title == lieu.title or (not lieu.title and one.day.weekday() == 6 and one.day < lieu.day))
            ]
            if causes:
                cause = min(causes, key=lambda one: (not is_weekend(one.day), one.day if lieu.title else lieu.day - one.day))
                moved.add(cause)
                for name in self.names(cause):
                    found.add(DayOff(name, cause.day, lieu.day))
                    if not is_weekend(cause.day) or self.source.code in LENGTHENED:
                        found.add(DayOff(name, cause.day, cause.day))
            else:
                found.update(self.alone(name, lieu, taken) for name in self.names(lieu._replace(title=lieu.title or "Day in lieu")))
        found.update(self.alone(name, one, taken) for one in proper if one not in moved for name in self.names(one))
        return found

    def days(self) -> set[DayOff]:
        found = self.package()
        theirs: defaultdict[str, list[DayOff]] = defaultdict(list)
        for holiday in found:
            theirs[holiday.name].append(holiday)
        customary = coinciding(self.source.days, self.theirs.customary)
        elsewhere = {(name, one.day) for one in self.theirs.customary for name in customary.get((one.title, one.place), [])}
        for name in theirs.keys() - self.ours.keys():
            if is_always_sunday(theirs[name]):
                found.difference_update(theirs[name])
        for name, own in self.ours.items():
            if not any(holiday.actual.year in COMPARED for holiday in theirs[name]) and self.is_ours_alone(name, elsewhere):
                found.difference_update(theirs[name])
                found.update(self.mended(holiday) for holiday in own)
            else:
                found.update(self.omitted(own, theirs[name]))
        for move in self.unlisted_moves(elsewhere):
            if (unmoved := move._replace(observed=move.actual)) in found and move.observed not in self.theirs.days:
                found.remove(unmoved)
                found.add(move)
        return found

    def is_ours_alone(self, name: str, elsewhere: set[tuple[str, date]]) -> bool:
        """Whether a holiday that the package lacks is a difference of definition."""
        code, own = self.source.code, self.ours[name]
        return not named_in(STRUCK, code, name) and (
            name in self.source.bank
            or name not in self.source.national
            or is_always_sunday(own)
            or any((name, holiday.observed) in elsewhere for holiday in own)
        )

    def mended(self, holiday: DayOff) -> DayOff:
        """Jollyday takes the fourth Friday for the day after the fourth Thursday, and gives Cyprus the Western Easter."""
        day = holiday.actual
        if holiday.name == "day_after_thanksgiving" and day.day == 22:
            day += timedelta(7)
        elif country_of(self.source.code) == "CY" and holiday.name in ("pentecost", "easter_tuesday"):
            day += easter(day.year, EASTER_ORTHODOX) - easter(day.year)
        return holiday if day == holiday.actual else DayOff(holiday.name, day, day)

    def omitted(self, own: list[DayOff], theirs: list[DayOff]) -> Iterable[DayOff]:
        """For markets and Spain the package omits a holiday that a weekend swallows; it has the date in the years around."""
        dates = {(holiday.actual.year, holiday.actual.month, holiday.actual.day) for holiday in theirs}
        unmoved = {(day.month, day.day, day.weekday()) for _, day, observed in theirs if day == observed and day.year in COMPARED}
        for name, day, _ in own:
            if not is_weekend(day) or (day.month, day.day, day.weekday()) in unmoved:
                continue
            around = {step for step in range(-2, 3) if (day.year + step, day.month, day.day) in dates}
            replaced = any(abs((other - day).days) < 7 and (day.year - 1, other.month, other.day) not in dates for _, other, _ in theirs)
            if around & {-2, -1} and around & {1, 2} and 0 not in around and not replaced:
                yield DayOff(name, day, day)

    def unlisted_moves(self, elsewhere: set[tuple[str, date]]) -> set[DayOff]:
        """Days in lieu that the package has only for banks or offices, or that Russia's law gives before a decree confirms them."""
        decreed = max((one.day.year for one in self.theirs.public if one.title == BRIDGE), default=0)
        return {
            own
            for own in self.source.days
            if own.observed != own.actual
            and ((own.name, own.observed) in elsewhere or (self.source.code == "RU" and own.actual.year > decreed and own.actual.month > 1))
        }
