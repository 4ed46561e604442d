"""QuantLib on at-the-money puts with the given volatilities. Prints the exact prices and the runs."""
import json
import sys
from time import perf_counter

import QuantLib as ql

exercise, target, volatilities = sys.argv[1], float(sys.argv[2]), json.loads(sys.argv[3])
LONGEST_MS = 3000
today = ql.Date(1, 1, 2001)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()


def prices(engine_for):
    """Each put's price, and the median time in ms of the engine alone."""
    values, times = [], []
    for volatility in volatilities:
        process = ql.BlackScholesProcess(
            ql.QuoteHandle(ql.SimpleQuote(100)),
            ql.YieldTermStructureHandle(ql.FlatForward(today, 0.05, days)),
            ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), volatility, days)),
        )
        when = ql.AmericanExercise(today, today + 365) if exercise == "american" else ql.EuropeanExercise(today + 365)
        put = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 100), when)
        put.setPricingEngine(engine_for(process))
        start = perf_counter()
        values.append(put.NPV())
        times.append(1e3 * (perf_counter() - start))
    return values, sorted(times)[len(times) // 2]


def run(method, setting, engine_for):
    values, ms = prices(engine_for)
    return dict(method=method, setting=setting, ms=ms, error=max(abs(v / e - 1) for v, e in zip(values, exact)))


def grid_search():
    """Refines each grid in time until it meets the target, stops gaining, or is slower than the best."""
    best = LONGEST_MS
    schemes = dict(Douglas=ql.FdmSchemeDesc.Douglas(), TrBDF2=ql.FdmSchemeDesc.TrBDF2())
    # Against the first-order error of exercise, a dearer step gains nothing.
    choices = [("Douglas", 0)] if exercise == "american" else [("Douglas", 0), ("Douglas", 2), ("TrBDF2", 0)]
    for nodes in (round(50 * 2 ** (i / 2)) for i in range(16)):
        for scheme, damping in choices:
            errors = []
            for steps in (round(5 * 2 ** (i / 2)) for i in range(30)):
                setting = f"{scheme}, {nodes} nodes, {steps} + {damping} steps"
                result = run("QuantLib FD", setting, lambda p: ql.FdBlackScholesVanillaEngine(p, steps, nodes, damping, schemes[scheme]))
                yield result
                errors.append(result["error"])
                if result["error"] <= target:
                    best = min(best, result["ms"])
                has_settled = len(errors) > 2 and abs(errors[-1] / errors[-3] - 1) < 0.15 and steps > nodes / 4
                if result["error"] <= target or result["ms"] > best or has_settled:
                    break


runs = []
if exercise == "american":
    fixed_point = ql.QdFpAmericanEngine
    exact, _ = prices(lambda p: fixed_point(p, fixed_point.highPrecisionScheme()))
    schemes = dict(fast=fixed_point.fastScheme(), accurate=fixed_point.accurateScheme())
    schemes.update({f"Legendre {n}": ql.QdFpLegendreScheme(n, n // 2, n, 4 * n) for n in (8, 12, 16, 24)})
    runs += [run("QuantLib QdFp", name, lambda p: fixed_point(p, scheme)) for name, scheme in schemes.items()]
else:
    exact, _ = prices(ql.AnalyticEuropeanEngine)
print(json.dumps(dict(exact=exact, runs=runs + list(grid_search()))))
