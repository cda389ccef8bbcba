using System.Globalization;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers.Tests.Contracts;

public class BadInputTests
{
    private static readonly TimeFunction LaterNaN = TimeFunction.FromFunction(t => t < 0.5 ? 0.01 : double.NaN);

    /// <summary>Each bad call, by the pattern of its message: the argument, its value, and the rule.</summary>
    private static readonly Dictionary<string, Func<object>> Calls = new()
    {
        ["strike is NaN, .* finite"] = () => BondOption.Call(double.NaN, 1, 5),
        ["notional is Infinity, .* finite"] = () => BondOption.Put(0.9, 1, 5, double.PositiveInfinity),
        ["level is NaN, .* finite"] = () => Call.UpAndOut(double.NaN),
        ["amount is NaN, .* finite"] = () => Call.UpAndOut(0.9).WithRebate(double.NaN, RebateTiming.AtHit),
        ["meanReversion is -Infinity, .* finite"] = () =>
            HullWhiteModel.FromCurve(FlatCurve, double.NegativeInfinity, 0.01),
        [@"zeroRates\[1\] is NaN, .* finite"] = () => DiscountCurve.FromZeroRates([1, 2], [0.01, double.NaN]),
        [@"times\[1\] is 0.5, .* strictly increasing.* 1.5"] = () =>
            DiscountCurve.FromZeroRates([1.5, 0.5], [0.01, 0.01]),
        [@"dates\[1\] is 0.5, .* strictly increasing"] = () => Monitoring.OnDates([0.5, 0.5]),
        [@"times\[1\] is 0.30000000000000004, .* repeats .* 0.3"] = () =>
            DiscountCurve.FromZeroRates([0.3, 3 * 0.1], [0.03, 0.0301]),
        ["dates has 0 entries, .* at least 1"] = () => Monitoring.OnDates([]),
        ["values has 2 entries, .* 3"] = () => TimeFunction.PiecewiseConstant([1, 2], [0.01, 0.02]),
        ["accruals has 1 entries, .* 2"] = () => Swaption.Payer(0.03, 1, [2, 3], [1]),
        [@"accruals\[0\] is 0, .* positive"] = () => CapFloor.Cap(0.03, 1, [2], [0]),
        [@"discountFactors\[0\] is -0.9, .* positive"] = () => DiscountCurve.FromDiscountFactors([1], [-0.9]),
        [@"discount\(0\) is 0.99, .* must be 1"] = () => DiscountCurve.FromFunction(_ => 0.99),
        ["volatility is -0.01, .* not be negative"] = () => HullWhiteModel.FromCurve(FlatCurve, 0.1, -0.01),
        [@"volatility\[1\] is -0.01, .* not be negative"] = () =>
            HullWhiteModel.FromCurve(FlatCurve, 0.1, TimeFunction.PiecewiseLinear([1, 2], [0.01, -0.01])),
        ["expiry is -0.5, .* not be negative"] = () => BondOption.Call(0.9, -0.5, 5),
        ["expiry is 5.5, .* after the bond's maturity, 5"] = () => BondOption.Call(0.9, 5.5, 5),
        ["expiry is 365, .* years"] = () => CashPayment.At(365),
        [@"paymentTimes\[0\] is 1, .* after the expiry, 1"] = () => Swaption.Payer(0.03, 1, [1, 2]),
        ["paymentTime is 0.5, .* after the expiry, 1"] = () => CapFloor.Caplet(0.03, 1, 0.5),
        ["time is 3, .* after the maturity, 2"] = () => Flat.BondPrice(3, 2, 0.01),
        ["time is 1.5, .* after the expiry, 1"] = () => Flat.Pricer().TouchProbability(Call.UpAndOut(0.9), 1.5),
        [@"lower is 0.9, .* below the upper level, 0.9"] = () => Call.DoubleKnockOut(0.9, 0.9),
        [@"lower\(.*\) is 0.95, .* below the upper level, 0.9"] = () =>
            Call.DoubleKnockIn(TimeFunction.PiecewiseConstant([0.4, 0.41], [0.8, 0.95, 0.8]), 0.9),
        [@"monitoring has a window that ends at 1.5, .* after the expiry, 1"] =
            () => Call.UpAndOut(0.9, monitoring: Monitoring.Window(0.5, 1.5)),
        [@"monitoring has a date at 1.25, .* after the expiry, 1"] =
            () => Call.UpAndOut(0.9, monitoring: Monitoring.OnDates([0.5, 1.25])),
        ["from is -201, .* between -200 and 200"] = () => Monitoring.Window(-201, 0.5),
        ["from is 0.7, .* after the end of the window, 0.5"] = () => Monitoring.Window(0.7, 0.5),
        [@"on is the forward rate from 0.5 to 2, .* only up to time 0.5, but the last time watched is 1"] =
            () => Call.UpAndOut(0.04, WatchedQuantity.ForwardRate(0.5, 2)),
        ["on is null, .* say what is watched"] = () => CashPayment.At(1).UpAndOut(0.9),
        ["lower and upper are both null"] = () => BarrierOption.NoTouch(1, WatchedQuantity.ShortRate),
        ["paid is AtHit, .* must be AtExpiry"] = () => Call.UpAndIn(0.9).WithRebate(0.01, RebateTiming.AtHit),
        [@"volatility\(0.5.*\) is NaN, .* finite"] = () =>
            HullWhiteModel.FromCurve(FlatCurve, 0.1, LaterNaN).Value(Call),
        [@"level\(0.5.*\) is NaN, .* finite"] = () => Flat.Value(Call.DownAndOut(LaterNaN)),
        [@"discount\(5\) is NaN, .* finite"] = () =>
            HullWhiteModel.FromCurve(DiscountCurve.FromFunction(t => t < 4 ? 1 : double.NaN), 0.1, 0.01).Value(Call),
        [@"upperWall\(.*\) is NaN, .* a number"] = () => MovingWallSolver.Solve(new(1, upperWall: _ => double.NaN)),
        [@"upperWall\(.*\) is -Infinity, .* a number"] = () =>
            MovingWallSolver.Solve(new(1, upperWall: _ => double.NegativeInfinity)),
        [@"lowerWall\(.*\) is .* below the upper wall, 1"] = () =>
            MovingWallSolver.Solve(new(1, t => 3 * t - 1, _ => 1)),
        ["Tolerance is 0, .* positive"] = () => new PricingSettings { Tolerance = 0 },
        ["Nodes is 2, .* from 3"] = () => new PricingSettings { Nodes = 2 },
        ["MaxThreads is 0, .* positive"] = () => new PricingSettings { MaxThreads = 0 },
        ["Method is 7, .* PricingMethod"] = () => new PricingSettings { Method = (PricingMethod)7 },

        ["rate is 4.5, .* decimals are expected"] = () => DiscountCurve.Flat(4.5),
        [@"zeroRates\[0\] is 3.7, .* decimals are expected"] = () => DiscountCurve.FromZeroRates([1], [3.7]),
        [@"discountFactors\(1\) is 96.5, .* decimals are expected"] = () =>
            DiscountCurve.FromDiscountFactors([1], [96.5]),
        ["initialRate is 4.5, .* decimals are expected"] = () => HullWhiteModel.FromParameters(4.5, 0.1, 0.03, 0.01),
        ["volatility is 1.2, .* decimals are expected"] = () => HullWhiteModel.FromCurve(FlatCurve, 0.1, 1.2),
        ["strike is 4.5, .* decimals are expected"] = () => CapFloor.Caplet(4.5, 1, 2),
        ["level is 5.5, .* decimals are expected"] = () => CapFloor.Caplet(0.04, 1, 2).UpAndOut(5.5),
        ["volatility is 75, .* decimals are expected"] = () =>
            Quote.FromNormalVolatility(CapFloor.Caplet(0.04, 1, 2), 75),
        ["volatility is 20, .* decimals are expected"] = () =>
            Quote.FromShiftedBlackVolatility(CapFloor.Caplet(0.04, 1, 2), 20, 0.01),

        ["dates has 50001 entries, .* limit is 50000"] = () => Monitoring.OnDates(Problems.Steps(0, 30, 50_001)),
        ["times has 60000 entries, .* limit is 50000"] = () =>
            TimeFunction.PiecewiseLinear(Problems.Steps(0, 30, 60_000), new double[60_000]),
        ["expiry is 40, .* mean reversion .* 300"] = () =>
            HullWhiteModel.FromCurve(FlatCurve, 10, 0.01).Value(BondOption.Call(0.9, 40, 41)),
    };

    public static TheoryData<string> Patterns => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Patterns))]
    public void NamesTheArgumentTheValueAndTheRuleInAnyCulture(string pattern)
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NaNSymbol = "?", NegativeSign = "~" },
        };
        ArgumentException error = Assert.Throws<ArgumentException>(Calls[pattern]);
        Assert.Matches("^" + pattern, error.Message);
        Assert.StartsWith(error.ParamName!, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void NullIsNamed()
    {
        Assert.Throws<ArgumentNullException>("curve", () => HullWhiteModel.FromCurve(null!, 0.1, 0.01));
        Assert.Throws<ArgumentNullException>("volatility", () => HullWhiteModel.FromCurve(FlatCurve, 0.1, null!));
        Assert.Throws<ArgumentNullException>("upper", () => Call.DoubleKnockOut(0.8, null!));
        Assert.Throws<ArgumentNullException>("times", () => DiscountCurve.FromZeroRates(null!, [0.01]));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AnUnreachableToleranceIsRefusedWithTheBestPrice(PricingMethod method)
    {
        ConvergenceException refusal =
            Assert.Throws<ConvergenceException>(() => Flat.Value(Call.UpAndOut(0.92), method, tolerance: 1e-18));
        Assert.Equal(Flat.Value(Call.UpAndOut(0.92), tolerance: 1e-12), refusal.BestPrice, 1e-12);
        Assert.InRange(refusal.ErrorEstimate, 1e-18, 1e-12);
        Assert.Matches("tolerance 1E-18 was not reached .* best price is 0.005", refusal.Message);
    }

    [Fact]
    public void ASizePutInTheAmountsIsSentToTheNotional() =>
        Assert.Contains(
            "put the size of a trade in its notional",
            Assert.Throws<ConvergenceException>(() => Flat.Value(CashPayment.At(2, 1e6))).Message,
            StringComparison.Ordinal);

    [Fact]
    public void DailyDatesAndKnotsForThirtyYearsAreWithinTheLimit()
    {
        double[] days = Problems.Steps(30.0 / 10_957, 30, 10_957);
        BondOption call = BondOption.Call(0.7, 30, 40);
        double continuous = Flat.Value(call.UpAndOut(0.9));
        Assert.Equal(
            continuous, Flat.Value(call.UpAndOut(TimeFunction.PiecewiseLinear(days, days.Select(_ => 0.9)))), 1e-9);
        Assert.InRange(
            Flat.Value(call.UpAndOut(0.9, monitoring: Monitoring.OnDates(days))), continuous, 1.05 * continuous);
    }
}
