"""Simulated products: several releases in one export. `python products.py` writes the sample."""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np

PRIORITIES = {"Highest": 0.04, "High": 0.2, "Medium": 0.5, "Low": 0.26}
HEADING = "Issue key,Priority,Affects Version/s,Created,Resolved"
FIRST_SHIP_DAY = datetime.date(2021, 9, 6)
APART, TEST_DAYS, HALF_TIME_DAYS = 210, 140, 120
SAMPLE = {"1.7": 1.0, "1.8": 1.15, "1.9": 0.9, "1.10": 3.2, "1.11": 1.1, "1.12": 0.95, "1.13": 1.0}
SAMPLES = Path(__file__).parent.parent / "sample_data"


@dataclass
class Product:
    reports: list[tuple[datetime.date, str, str, datetime.date | None]]
    """The day found, the version, the priority and the day fixed."""
    ship_days: dict[str, datetime.date]
    today: datetime.date

    def export(self, *more):
        rows = [
            f"SIM-{number},{priority},{version},{found},{fixed or ''}"
            for number, (found, version, priority, fixed) in enumerate(self.reports, 1)
        ]
        return "\n".join([HEADING, *rows, *more, ""])

    def releases(self):
        return "version,date\n" + "".join(f"{v},{day}\n" for v, day in self.ship_days.items())

    def count(self, version, first_day, last_day, priorities=PRIORITIES):
        """Between two days after its ship day, both included."""
        shipped = self.ship_days.get(version, self.today)
        return sum(
            own == version and first_day <= (found - shipped).days <= last_day and p in priorities
            for found, own, p, _ in self.reports
        )


def product(sizes=SAMPLE, seed=1, apart=APART, tested=70, field=75):
    """Each size multiplies a release's reports, in test and in the field. The last ships today."""
    random, reports, ship_days = np.random.default_rng(seed), [], {}
    today = FIRST_SHIP_DAY + datetime.timedelta(apart * (len(sizes) - 1))
    for place, (version, size) in enumerate(sizes.items()):
        shipped = FIRST_SHIP_DAY + datetime.timedelta(apart * place)
        in_test = TEST_DAYS * (random.beta(1.3, 1.5, random.poisson(tested * size)) - 1)
        shares = random.uniform(size=random.poisson(field * size * random.lognormal(0, 0.15)))
        in_the_field = np.minimum(HALF_TIME_DAYS * shares / (1 - shares), 1e4)
        for day in np.ceil([*in_test, *in_the_field]):
            found = shipped + datetime.timedelta(day)
            fixed = found + datetime.timedelta(int(random.exponential(6)))
            priority = str(random.choice(list(PRIORITIES), p=list(PRIORITIES.values())))
            if found <= today:
                reports.append((found, version, priority, fixed if fixed <= today else None))
        if shipped < today:
            ship_days[version] = shipped
    return Product(sorted(reports, key=lambda report: report[:3]), ship_days, today)


if __name__ == "__main__":
    (SAMPLES / "product.csv").write_text(product().export(), encoding="utf-8")
    (SAMPLES / "product-releases.csv").write_text(product().releases(), encoding="utf-8")
