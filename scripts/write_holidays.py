"""Rewrites domain/calendar/holidays.json: python scripts/write_holidays.py

Needs the Python packages exchange_calendars and holidays. docs/exchanges.md says which serves where, and why.
"""

import json
from datetime import date, timedelta
from pathlib import Path

import exchange_calendars
import holidays

YEARS = range(2000, 2041)
# The last year for which exchange_calendars lists every exchange's one-off and announced closures.
LAST_LISTED = 2024
DAY = timedelta(1)

# Their rules in exchange_calendars hold for later years too.
BY_RULE = "BVMF XAMS XASX XBRU XETR XHKG XLON XMAD XMEX XMOS XPAR XSWX XTSE".split()


def weekdays_before(day, count, closed):
    found = []
    while len(found) < count:
        day -= DAY
        if day.weekday() < 5 and day not in closed:
            found.append(day)
    return found


def national(country, **options):
    return lambda year: set(holidays.country_holidays(country, years=year, **options))


def financial(market):
    return lambda year: set(holidays.financial_holidays(market, years=year))


def shanghai(year):
    # The State Council has made a whole week of National Day in every year of the table.
    return national("CN")(year) | {date(year, 10, day) for day in range(1, 8)}


def seoul(year):
    closed = national("KR")(year) | {date(year, 5, 1)}
    return closed | set(weekdays_before(date(year + 1, 1, 1), 1, closed))


def taipei(year):
    named = holidays.country_holidays("TW", years=year, language="en_US")
    closed = set(named) | {date(year, 5, 1)}
    # The two working days before the lunar new year are for settlement alone.
    return closed | set(weekdays_before(min(named.get_named("Chinese New Year")), 2, closed))


# The first year that comes from the package holidays, and how.
BY_COUNTRY = {
    "XBOM": (2025, financial("XBOM")),
    "XBUE": (2025, national("AR")),
    "XIST": (2025, national("TR")),
    "XJSE": (2024, national("ZA")),
    "XKAR": (2000, national("PK")),
    "XKLS": (2025, national("MY", subdiv="KUL")),
    "XKRX": (2025, seoul),
    "XSAU": (2000, national("SA")),
    "XSES": (2025, national("SG")),
    "XSHG": (2025, shanghai),
    "XTAI": (2024, taipei),
    "XTKS": (2025, financial("XJPX")),
}


def closures(code):
    first = 2021 if code == "XSAU" else YEARS[0]
    last = YEARS[-1] if code in BY_RULE else LAST_LISTED
    start, end = date(first, 1, 1), date(last, 12, 31)
    calendar = exchange_calendars.get_calendar(code, start=start, end=end)
    sessions = {session.date() for session in calendar.sessions}
    closed = {start + DAY * offset for offset in range((end - start).days + 1)} - sessions
    closed = {day for day in closed if calendar.weekmask[day.weekday()] == "1"}
    if code in BY_COUNTRY:
        since, of_year = BY_COUNTRY[code]
        closed |= {day for year in range(since, YEARS[-1] + 1) for day in of_year(year)}
    # Riyadh's weekend has moved, so its holidays are kept whatever the weekday.
    return sorted(day for day in closed if code == "XSAU" or day.weekday() < 5)


table = {}
for code in sorted([*BY_RULE, *BY_COUNTRY]):
    days = closures(code)
    table[code] = ["".join(f"{day:%m%d}" for day in days if day.year == year) for year in YEARS]

source = f"exchange_calendars {exchange_calendars.__version__} (Apache-2.0), holidays {holidays.__version__} (MIT)"
written = {"source": source, "firstYear": YEARS[0], "lastYear": YEARS[-1], "exchanges": table}
(Path(__file__).parent.parent / "domain/calendar/holidays.json").write_text(json.dumps(written, indent=2) + "\n")
