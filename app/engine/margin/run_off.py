"""Charges that are known today only, run off with a driver."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, Mask, ratio, shares
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class Drivers:
    undertaking: Undertaking
    next_premiums: Amounts  # gross p(t+1), segments by dates

    def of(self, risk: str) -> Amounts:
        """What a risk runs off with, segments by dates."""
        estimate = self.undertaking.best_estimate
        if risk in self.undertaking.run_offs:
            return self.undertaking.run_offs[risk]
        if risk == "default.type2":
            return self.next_premiums
        if risk in ("default", "default.type1"):
            return estimate.ceded_outflows if estimate.ceded_outflows[:, 0].any() else estimate.net
        members = self.members(risk)[:, None]
        if risk in ("non_life.catastrophe", "non_life.lapse", "health.catastrophe", "health.lapse"):
            return self.next_premiums * members
        return estimate.net * members

    def members(self, risk: str) -> Mask:
        """The segments that bear a risk."""
        undertaking = self.undertaking
        if risk in ("health.nslt", "health.premium_reserve", "health.lapse"):
            return undertaking.in_module("health") & ~undertaking.in_module("health.slt")
        module = next((name for name in ("health.slt", "health", "life", "non_life") if risk.startswith(name)), "")
        return undertaking.in_module(module)

    def run_off(self, risk: str, today: float, transferred: Mask) -> Amounts:
        """The part of today's charge that falls on the transferred segments, at every date."""
        driver = self.of(risk)
        weights = np.abs(driver[:, 0])
        if not weights.any():
            members = self.members(risk)
            weights = members if members.any() else np.ones_like(members)
        opening = today * shares(weights.astype(float)) * transferred

        driver = driver * transferred[:, None]
        total = driver.sum(axis=0)
        charge = opening.sum() * np.maximum(ratio(total, total[0]), 0) * shares(np.abs(driver))
        charge[:, 0] = opening
        return np.asarray(charge)
