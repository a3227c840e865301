"""A closing computed a second time, one number at a time, from the articles of Regulation (EU) 2015/35.

It shares no code and no parameter file with Margelle. It covers what `tests.closings.random_closing` can hold.
"""

from math import exp, log, prod, sqrt

HORIZON = 30

# Annexes II and XIV, in percent: premium and reserve sigma, as first published and from 2020.
SIGMAS = {
    "non_life": [(10, 9), (8, 8), (15, 11), (8, 10), (14, 11), (12, 19), (7, 12), (9, 20), (13, 20), *[(17, 20)] * 3],
    "health": [(5, 5), (8.5, 14), (8, 11), (17, 20)],
}
SIGMAS_2020 = {
    "non_life": {5: (19, 17.2), 6: (8.3, 5.5), 7: (6.4, 22)},
    "health": {0: (5, 5.7), 2: (9.6, 11), 3: (17, 17)},
}
# Annex IV, in quarters.
ANNEX_IV = """422121212111 241111222111 214111122121 111411122122 211142212211 111124212211
              221122412211 122211142112 222222224121 111122211411 112211112141 111211121114""".split()  # noqa: SIM905
# Annex XIX, in percent.
MCR_FACTORS = {
    "health": [(4.7, 4.7), (13.1, 8.5), (10.7, 7.5), (18.6, 15.9)],
    "non_life": [(8.5, 9.4), (7.5, 7.5), (10.3, 14), (9.4, 7.5), (10.3, 13.1), (17.7, 11.3), (11.3, 6.6), (18.6, 8.5)],
}
MCR_FACTORS["non_life"] += [(18.6, 12.2), *[(18.6, 15.9)] * 3]
MCR_FACTORS_2027 = {
    "health": {0: (5.4, 4.7), 1: (13.1, 8), 2: (10.3, 9), 3: (15.9, 15.9)},
    "non_life": {5: (16, 17.7), 6: (5.2, 7.8), 7: (20.3, 6)},
}
DEFAULT_PROBABILITIES = [0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042]


def risk_segment(line):
    if line == 34:
        return "life", 0
    if line > 24:
        return ("health", 3) if line == 25 else ("non_life", line - 17)
    direct = (line - 1) % 12
    return ("health", direct) if direct < 3 else ("non_life", direct - 3)


def chain_ladder(triangle):
    """Future payments by year, and the part of the ultimate that each year of development pays."""
    rows = [[cell for cell in row if cell is not None] for row in triangle.amounts]
    factors = [
        sum(row[j + 1] for row in rows if len(row) > j + 1) / sum(row[j] for row in rows if len(row) > j + 1)
        for j in range(len(rows) - 1)
    ]
    payments = dict.fromkeys(range(1, HORIZON), 0.0)
    for row in rows:
        amount = row[-1]
        for year, factor in enumerate(factors[len(row) - 1 :], start=1):
            payments[year] += amount * (factor - 1)
            amount *= factor
    paid = [0, *(1 / prod(factors[j:]) for j in range(len(rows)))]
    return payments, [paid[j + 1] - paid[j] for j in range(len(rows))]


class InsuredBusiness:
    """One segment's premiums and cash flows, by year."""

    def __init__(self, closing, row):
        name, years = row["segment"], range(1, HORIZON)
        self.module, self.position = risk_segment(row["lob"])
        self.ceded, self.covered = row.get("ceded_share", 0), row.get("excess_of_loss")
        self.planned, self.recognised = dict.fromkeys(range(-1, HORIZON + 1), 0.0), {}
        self.claims, self.ceded_claims = dict.fromkeys(years, 0.0), dict.fromkeys(years, 0.0)
        self.cover, self.other, self.incoming, self.loading, self.written = {}, {}, {}, 1, 0
        for flow in closing.table("cashflows").rows:
            if flow["segment"] == name:
                self.claims[flow["year"]], self.ceded_claims[flow["year"]] = flow["gross"], flow["ceded"]
        if self.module == "life":
            return
        given = next(one for one in closing.table("premiums").rows if one["segment"] == name)
        self.planned |= {-1: given["previous"], 0: given["last"], 1: given["next"]}
        self.recognised[1] = given["next"] / (1 if closing.settings["underwriting"] == "january" else 2)
        for k in range(2, 2 + given["later_years"]):
            self.recognised[k] = given["existing_later"] / given["later_years"]
            self.planned[k] = self.recognised[k] + given["future_later"] / given["later_years"]
        payments, pattern = chain_ladder(closing.triangles["paid", name])
        self.loading, self.written, received = 1 + row["claims_expense_ratio"], given["written"], given["unearned"]
        self.claims = {k: amount * self.loading for k, amount in payments.items()}
        self.ceded_claims = {k: amount * self.ceded for k, amount in payments.items()}
        for k, earned in self.recognised.items():
            self.cover[k] = {k + j: given["loss_ratio"] * earned * part for j, part in enumerate(pattern)}
            self.other[k] = given["expense_ratio"] * earned
            self.incoming[k], received = max(earned - received, 0), max(received - earned, 0)


class Calculation:
    def __init__(self, closing):
        self.settings, self.rules = closing.settings, closing.settings["rules"]
        self.books = [InsuredBusiness(closing, row) for row in closing.table("segments").rows]
        self.curve = [
            (0, 0),
            *((r["maturity"], -r["maturity"] * log(1 + r["rate"])) for r in closing.table("curve").rows),
        ]
        self.entered = {row["key"]: row["value"] for row in closing.table("capital").rows}
        self.counterparties = closing.table("counterparties").rows

    def discount(self, time):
        after = next((i for i, (maturity, _) in enumerate(self.curve) if i and maturity >= time), len(self.curve) - 1)
        (m0, y0), (m1, y1) = self.curve[after - 1], self.curve[after]
        return exp(y0 + (y1 - y0) * (time - m0) / (m1 - m0))

    def time(self, year):
        return year - 0.5 * (self.settings["timing"] == "mid")

    def value(self, flows, t):
        return sum(amount * self.discount(self.time(k)) for k, amount in flows.items() if k > t) / self.discount(t)

    def times_duration(self, flows, t):
        spot = {k: self.discount(self.time(k)) ** (-1 / self.time(k)) for k in flows}
        return self.value({k: amount * (self.time(k) - t) / spot[k] for k, amount in flows.items()}, t)

    def expected_default(self, ceded, t):
        """Article 61."""
        reinsurers = [one for one in self.counterparties if one["kind"] == "reinsurer"]
        odds = sum(one["exposure"] / (1 / DEFAULT_PROBABILITIES[one["credit_step"]] - 1) for one in reinsurers)
        odds /= sum(one["exposure"] for one in reinsurers) or 1
        return max(0.5 * odds * self.times_duration(ceded, t), 0)

    def flows(self, business):
        """Of the premium provision: gross, then ceded."""
        claims = {k: sum(cover.get(k, 0) for cover in business.cover.values()) for k in range(1, HORIZON)}
        gross = {
            k: c * business.loading + business.other.get(k, 0) - business.incoming.get(k, 0) for k, c in claims.items()
        }
        return gross, {k: business.ceded * (c - business.incoming.get(k, 0)) for k, c in claims.items()}

    def gross(self, business, t):
        return self.value(business.claims, t) + self.value(self.flows(business)[0], t)

    def net(self, business, t):
        ceded = (business.ceded_claims, self.flows(business)[1])
        return self.gross(business, t) - sum(self.value(one, t) - self.expected_default(one, t) for one in ceded)

    def net_incurred(self, business, t):
        amount = self.value(business.claims, t) - self.value(business.ceded_claims, t)
        amount += sum(
            self.value(cover, t) * (business.loading - business.ceded) for k, cover in business.cover.items() if k <= t
        )
        return amount + self.expected_default(business.ceded_claims, t)

    def ceded_outflows(self, t):
        return sum(
            self.value(business.ceded_claims, t)
            + business.ceded * sum(self.value(one, t) for one in business.cover.values())
            for business in self.books
        )

    def type_1(self, kinds):
        """Articles 192 and 200 to 201, by classes of equal probability."""
        classes = {}
        for one in self.counterparties:
            if one["kind"] in kinds:
                loss = (
                    0.5 * (one["exposure"] + 0.5 * one["mitigation"]) if one["kind"] == "reinsurer" else one["exposure"]
                )
                classes.setdefault(DEFAULT_PROBABILITIES[one["credit_step"]], []).append(loss)
        variance = sum(
            p * (1 - p) * q * (1 - q) / (1.25 * (p + q) - p * q) * sum(classes[p]) * sum(classes[q])
            for p in classes
            for q in classes
        )
        variance += sum(1.5 * p * (1 - p) / (2.5 - p) * sum(loss**2 for loss in classes[p]) for p in classes)
        sigma, total = sqrt(variance), sum(map(sum, classes.values()))
        return 3 * sigma if sigma <= 0.07 * total else 5 * sigma if sigma <= 0.2 * total else total

    def premium_reserve(self, module, t, earned, switches):
        deviations = {}
        for position in {business.position for business in self.books if business.module == module}:
            books = [business for business in self.books if (business.module, business.position) == (module, position)]
            coming, past = (sum((1 - business.ceded) * earned(business, k) for business in books) for k in (t + 1, t))
            later = sum(
                (1 - business.ceded) * self.value({k: earned(business, k) for k in range(t + 2, HORIZON)}, t)
                for business in books
            )
            premium = max(coming, 0 if "no_premium_history" in switches else past) + later
            reserve = max(sum(self.net_incurred(business, t) for business in books), 0)
            sigmas = SIGMAS_2020[module].get(position) if self.rules != "2015" else None
            on_premium, on_reserve = sigmas or SIGMAS[module][position]
            if module == "non_life" and position in (0, 3, 4):
                on_premium *= 0.8 if self.rules != "2027" or all(business.covered for business in books) else 1
            a, b = on_premium * premium / 100, on_reserve * reserve / 100
            deviations[position] = sqrt(a * a + a * b + b * b)

        def linked(i, j):
            return int(ANNEX_IV[i][j]) / 4 if module == "non_life" else 1 if i == j else 0.5

        return 3 * sqrt(sum(linked(i, j) * x * y for i, x in deviations.items() for j, y in deviations.items()))

    def scr(self, t, switches=(), market=0):
        def earned(business, k):
            return business.recognised.get(k, 0) if k > 0 and "no_new_business" in switches else business.planned[k]

        def following(driver):
            return max(driver(t) / driver(0), 0) if driver(0) else float(t == 0)

        charges = {}
        for module in ("non_life", "health"):
            books = [business for business in self.books if business.module == module]
            left = following(lambda date, books=books: sum(earned(business, date + 1) for business in books))
            catastrophe, lapse = (self.entered.get(f"{module}.{risk}", 0) * left for risk in ("catastrophe", "lapse"))
            if books and "scale_catastrophe" in switches:
                catastrophe *= sum(business.recognised[1] for business in books) / sum(
                    business.planned[1] for business in books
                )
            volume = charges[f"{module}.premium_reserve"] = self.premium_reserve(module, t, earned, switches)
            linked = volume if module == "non_life" else sqrt(volume**2 + lapse**2)
            charges[module] = sqrt(volume**2 + lapse**2 + catastrophe**2 + 0.5 * linked * catastrophe)

        annuities = [business for business in self.books if business.module == "life"]
        a, b, c = (self.entered.get(f"life.{risk}", 0) for risk in ("longevity", "expense", "revision"))
        life = sqrt(a * a + b * b + c * c + 2 * (0.25 * a * b + 0.25 * a * c + 0.5 * b * c))
        charges["life"] = life * following(lambda date: sum(self.net(business, date) for business in annuities))

        first = self.type_1(("reinsurer",) if "no_bank_exposure" in switches else ("reinsurer", "bank", "deposit"))
        first *= following(
            self.ceded_outflows if self.ceded_outflows(0) else lambda date: sum(self.net(b, date) for b in self.books)
        )
        second = sum(
            {"receivable": 0.15, "overdue": 0.9}.get(c["kind"], 0) * c["exposure"] for c in self.counterparties
        )
        second *= following(lambda date: sum(earned(business, date + 1) for business in self.books))
        charges["default"] = sqrt(first**2 + 1.5 * first * second + second**2)

        default, life, health, non_life = (charges[name] for name in ("default", "life", "health", "non_life"))
        crossed = 0.25 * (market * (default + life + health + non_life) + default * (life + health) + life * health)
        squares = market**2 + default**2 + life**2 + health**2 + non_life**2
        charges["basic"] = sqrt(squares + 2 * (crossed + 0.5 * default * non_life))

        forgotten = "no_operational_history" in switches
        last, previous = (
            0 if forgotten and k <= 0 else sum(earned(business, k) for business in self.books) for k in (t, t - 1)
        )
        provisions = sum(self.gross(business, t) for business in self.books if business.module != "life")
        on_provisions = 0.03 * (abs(provisions) if "absolute_provisions" in switches else max(provisions, 0))
        on_provisions += 0.0045 * sum(self.gross(business, t) for business in annuities)
        on_premiums = 0.03 * (last + max(last - 1.2 * previous, 0))
        charges["operational"] = min(0.3 * charges["basic"], max(on_premiums, on_provisions))
        return charges | {"total": charges["basic"] + charges["operational"]}

    def linear_mcr(self):
        total = 0.021 * sum(self.net(business, 0) for business in self.books if business.module == "life")
        for module, position in {
            (business.module, business.position) for business in self.books if business.module != "life"
        }:
            books = [business for business in self.books if (business.module, business.position) == (module, position)]
            factors = MCR_FACTORS_2027[module].get(position) if self.rules == "2027" else None
            alpha, beta = factors or MCR_FACTORS[module][position]
            total += alpha * max(sum(self.net(business, 0) for business in books), 0) / 100
            total += beta * sum(business.written * (1 - business.ceded) for business in books) / 100
        return total

    def margins(self, switches):
        """Article 37, by the first three methods of Guideline 62."""
        cost, dates = 0.0475 if self.rules == "2027" else 0.06, range(HORIZON - 1)
        weights = [max(0.96**t, 0.5) if self.rules == "2027" else 1 for t in dates]
        scr = [self.scr(t, switches)["total"] for t in dates]
        net = dict.fromkeys(range(1, HORIZON), 0.0)
        for business in self.books:
            gross, ceded = self.flows(business)
            net = {k: net[k] + business.claims[k] - business.ceded_claims[k] + gross[k] - ceded[k] for k in net}
        run_off = [max(self.value(net, t) / self.value(net, 0), 0) * self.discount(t + 1) for t in dates]
        tapered = sum(weights[t] * run_off[t] for t in dates)
        duration = self.times_duration(net, 0) / self.value(net, 0)
        return {
            "modules": cost * sum(weights[t] * scr[t] * self.discount(t + 1) for t in dates),
            "proportional": cost * scr[0] * tapered,
            "duration": cost * duration * scr[0] * self.discount(1) * tapered / sum(run_off),
        }

    def figures(self):
        switches = [key.partition(".")[2] for key, on in self.settings.items() if key.startswith("article_38.") and on]
        return {
            "best_estimate.gross": sum(self.gross(business, 0) for business in self.books),
            "best_estimate.net": sum(self.net(business, 0) for business in self.books),
            "best_estimate.premiums": sum(self.value(self.flows(business)[0], 0) for business in self.books),
            "mcr.linear": self.linear_mcr(),
            **{f"scr.{risk}": amount for risk, amount in self.scr(0, market=self.entered["market"]).items()},
            **{f"risk_margin.{method}": amount for method, amount in self.margins(switches).items()},
            **{f"risk_margin.{method}.without_article_38": amount for method, amount in self.margins(()).items()},
        }
