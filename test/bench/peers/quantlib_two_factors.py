"""QuantLib's two-dimensional finite differences on one problem at three spots. Prints the runs."""
import json
import sys
from time import perf_counter

import QuantLib as ql

problem, target, spots, exact = sys.argv[1], float(sys.argv[2]), json.loads(sys.argv[3]), json.loads(sys.argv[4])
BUDGET_SECONDS = 30
today = ql.Date(1, 1, 2001)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()
rate, no_yield = (ql.YieldTermStructureHandle(ql.FlatForward(today, level, days)) for level in (0.03, 0))
quote = lambda spot: ql.QuoteHandle(ql.SimpleQuote(spot))
european = ql.EuropeanExercise(today + 365)


def option_at(spot, steps, nodes, others):
    if problem == "spread":
        volatility = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.15, days))
        first, second = (ql.BlackScholesProcess(quote(level), rate, volatility) for level in (spot, 100))
        option = ql.BasketOption(ql.SpreadBasketPayoff(ql.PlainVanillaPayoff(ql.Option.Call, 0)), european)
        option.setPricingEngine(ql.Fd2dBlackScholesVanillaEngine(first, second, 0.5, nodes, others, steps))
        return option
    if problem == "merton":
        # Its one PDE engine with jumps is Bates's. Here the variance hardly moves, and needs few nodes.
        process = ql.BatesProcess(rate, no_yield, quote(spot), 0.0225, 2, 0.0225, 1e-3, 0, 0.4, -0.5, 0.4)
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), european)
        option.setPricingEngine(ql.FdBatesVanillaEngine(ql.BatesModel(process), steps, nodes, others))
        return option
    model = ql.HestonModel(ql.HestonProcess(rate, no_yield, quote(spot), 0.0225, 2, 0.0225, 0.25, -0.5))
    if problem == "american":
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 100), ql.AmericanExercise(today, today + 365))
    else:
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), european)
    option.setPricingEngine(ql.FdHestonVanillaEngine(model, steps, nodes, others, 0, ql.FdmSchemeDesc.ModifiedCraigSneyd()))
    return option


def run(steps, nodes, others):
    """Stops at the first spot that misses the target."""
    error, times = 0, []
    for spot, value in zip(spots, exact):
        option = option_at(spot, steps, nodes, others)
        start = perf_counter()
        error = max(error, abs(option.NPV() / value - 1))
        times.append(1e3 * (perf_counter() - start))
        if error > target:
            break
    return dict(method="QuantLib FD", setting=f"{nodes} × {others} nodes, {steps} steps", ms=min(times), error=error)


def ladder(least, count):
    return [round(least * 2 ** (i / 2)) for i in range(count)]


STEPS, NODES, VARIANCES = dict(
    european=(ladder(10, 5), ladder(100, 7), ladder(14, 6)),
    american=([400, 800], [200, 280], [80, 113, 160]),
    merton=(ladder(10, 7), ladder(100, 9), [5]),
    spread=(ladder(25, 3), ladder(200, 5), None),
)[problem]
grids = [(steps, nodes, others) for steps in STEPS for nodes in NODES for others in VARIANCES or [nodes]]

# Cheapest first, so the first grid that meets the target is the best.
runs, end = [], perf_counter() + BUDGET_SECONDS
for grid in sorted(grids, key=lambda grid: grid[0] * grid[1] * grid[2]):
    runs.append(run(*grid))
    if runs[-1]["error"] <= target or perf_counter() > end:
        break
print(json.dumps(runs))
