"""Writes the generated month in this folder. Every security, trade, quote, rate and holiday in it is made up."""

import csv
import math
import random
from datetime import date, timedelta
from pathlib import Path

HOLIDAY, QUIET_DAY, NEW_ISSUE_DAY = date(2025, 6, 10), date(2025, 6, 20), date(2025, 6, 11)
NEW_ISSUE = "SIM-6.30-2035"
rng = random.Random(8)

# Coupon, maturity, trades a day, and how far above the curve it trades in bp. The first of a year is its liquid bond.
BONDS = [
    (5.20, "2025-11-10", 0.3, 3), (5.65, "2026-04-13", 3, 0), (7.30, "2026-10-27", 0.5, 4), (7.35, "2027-06-21", 4, 0),
    (8.25, "2027-02-16", 0.2, 5), (7.05, "2028-04-11", 4, 0), (7.35, "2028-10-24", 1, 3), (6.75, "2029-12-18", 10, 0),
    (7.10, "2029-04-19", 1.5, 4), (7.30, "2030-11-14", 2, 0), (5.80, "2030-05-12", 0.1, 6), (6.80, "2031-12-09", 5, 0),
    (7.00, "2031-06-17", 0.6, 4), (7.25, "2032-08-23", 0.8, 0), (6.55, "2032-01-19", 0, 5), (7.20, "2033-08-16", 4, 0),
    (7.25, "2033-02-07", 0.7, 5), (6.80, "2034-10-08", 22, 0), (7.10, "2034-04-09", 2, 5), (6.65, "2035-06-18", 5, 0),
    (7.40, "2035-09-10", 0.7, 6), (7.55, "2036-05-24", 0.4, 6), (7.20, "2037-07-26", 0, 7), (6.90, "2039-11-19", 6, 0),
    (7.25, "2039-04-16", 0.8, 4), (8.30, "2042-12-31", 0.3, 8), (8.15, "2045-06-02", 0, 8), (7.10, "2055-08-06", 3, 0),
    (7.35, "2064-04-23", 3, 0),
]
SECURITIES = [(f"SIM-{coupon:.2f}-{maturity[:4]}", "bond", coupon, "2021-03-15", maturity, rate, extra)
              for coupon, maturity, rate, extra in BONDS] + [
    (NEW_ISSUE, "bond", 6.30, "2025-06-12", "2035-05-06", 24, -5),
    ("SIM-TB-2025-09", "bill", "", "2025-03-20", "2025-09-18", 0, 0),
    ("SIM-TB-2026-05", "bill", "", "2025-05-22", "2026-05-21", 0, 0),
    ("SIM-FRB-2033", "frb", "", "2020-06-23", "2033-09-23", 0.5, 0),
    ("SIM-IIB-2030", "iib", 1.50, "2020-06-08", "2030-06-08", 0, 0),
    ("SIM-CALL-2032", "option", 6.70, "2022-07-19", "2032-07-19", 0.3, 12),
]
NODAL = [f"SIM-{coupon:.2f}-{maturity[:4]}" for coupon, maturity, _, extra in BONDS if extra == 0]


def fair_yield(day, maturity, extra_bp, level):
    years = (date.fromisoformat(maturity) - day).days / 365.25
    return 7.1 - 1.55 * math.exp(-years / 12) + level + extra_bp / 100


def write(name, header, rows):
    with open(Path(__file__).parent / f"{name}.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def trades_of(day, level):
    for name, kind, _, _, maturity, rate, extra in SECURITIES:
        is_idle = day == QUIET_DAY or (name == NEW_ISSUE and day < NEW_ISSUE_DAY)
        for _ in range(0 if is_idle else sum(rng.random() < rate / 50 for _ in range(50))):
            second = rng.randrange(9 * 3600, 17 * 3600)
            price, pct = "", f"{fair_yield(day, maturity, extra + rng.gauss(0, 0.6), level):.4f}"
            if kind == "frb":
                price, pct = f"{rng.gauss(102.4, 0.05):.2f}", ""
            time = f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"
            yield day, time, name, "om" if rng.random() < 0.85 else "reported", price, pct, rng.choice([5, 5, 10, 10, 25, 50])


def quotes_of(day, level):
    for name, kind, _, _, maturity, rate, extra in SECURITIES:
        if kind == "bond" and 0.6 <= rate <= 4 and rng.random() < 0.4:
            for time in ["12:00", "14:00", "16:00"]:
                mid, half = fair_yield(day, maturity, extra + rng.gauss(0, 0.5), level), rng.uniform(0.01, 0.055)
                sizes = [rng.choice([10, 15, 25]), rng.choice([10, 15, 25]), rng.randint(1, 3), rng.randint(1, 3)]
                yield day, time, name, f"{mid + half:.4f}", f"{mid - half:.4f}", *sizes


def main():
    trades, quotes, rates, level = [], [], [(date(2025, 5, 28), "cutoff", 91, "5.5300")], 0.0
    for day in (date(2025, 6, 2) + timedelta(days) for days in range(29)):
        if day.weekday() >= 5 or day == HOLIDAY:
            continue
        level += rng.gauss(0, 0.015)
        trades += sorted(trades_of(day, level))
        quotes += sorted(quotes_of(day, level))
        rates.append((day, "overnight", 1, f"{5.45 + level + rng.gauss(0, 0.01):.4f}"))
        if day.weekday() == 2:
            rates.append((day, "cutoff", 91, f"{5.53 + level:.4f}"))

    write("securities", "id,name,type,coupon,issue_date,maturity",
          [(name, f"Generated {kind} of {maturity[:4]}", kind, coupon, issued, maturity)
           for name, kind, coupon, issued, maturity, _, _ in SECURITIES])
    write("trades", "date,time,id,venue,price,yield,amount", trades)
    write("quotes", "date,time,id,bid_yield,offer_yield,bid_amount,offer_amount,bid_count,offer_count", quotes)
    write("rates", "date,kind,days,rate", rates)
    write("holidays", "date", [[HOLIDAY]])
    write("nodal", "month,id,class",
          [("2025-06", one[0], "full" if one[5] >= 3 else "fallback") for one in SECURITIES if one[0] in NODAL])
    write("filter", "date,month_trade_ratio,month_volume_ratio,min_trades,min_volume",
          [("2025-04-01", 0.10, 0.07, "", ""), ("2025-05-02", 0.12, 0.08, 3, 30), ("2025-06-02", 0.11, 0.06, "", "")])
    write("previous", "id,yield",
          [(one[0], f"{fair_yield(date(2025, 5, 30), one[4], 0, 0):.4f}") for one in SECURITIES if one[0] in NODAL])


if __name__ == "__main__":
    main()
