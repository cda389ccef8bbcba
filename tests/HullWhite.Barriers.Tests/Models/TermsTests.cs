using System.Globalization;

namespace HullWhite.Barriers.Tests.Models;

/// <summary>What curves, functions and models take, give back and print.</summary>
public class TermsTests
{
    private static readonly double[] Two = [1, 2];

    [Fact]
    public void ACurveIsRebuiltFromItsTerms()
    {
        DiscountCurve curve =
            DiscountCurve.FromDiscountFactors([0, 1, 2, 5], [1, 0.97, 0.93, 0.85], CurveInterpolation.Smooth);
        Assert.All([curve, FlatCurve, curve.WithBuckets([3])], given => Assert.Equal(
            given.Discount(3.3),
            DiscountCurve.FromZeroRates(given.PillarTimes, given.ZeroRates, given.Interpolation!.Value).Discount(3.3)));
        DiscountCurve own = DiscountCurve.FromFunction(curve.Discount, Two);
        Assert.Equal(Two, own.PillarTimes);
        Assert.Equal((0, null), (own.ZeroRates.Count, own.Interpolation));
    }

    [Fact]
    public void FunctionsAndModelsGiveTheirTerms()
    {
        static void Check(TimeFunction function, TimeFunctionKind kind, double[] times, double[] values, double decay)
        {
            Assert.Equal((kind, decay), (function.Kind, function.Decay));
            Assert.Equal(times, function.Times);
            Assert.Equal(values, function.Values);
        }

        Check(0.5, TimeFunctionKind.Constant, [], [0.5], 0);
        Check(TimeFunction.Exponential(0.5, 0.2), TimeFunctionKind.Exponential, [], [0.5], 0.2);
        Check(TimeFunction.PiecewiseConstant(Two, [3, 4, 5]), TimeFunctionKind.PiecewiseConstant, Two, [3, 4, 5], 0);
        Check(TimeFunction.PiecewiseLinear(Two, [3, 4]), TimeFunctionKind.PiecewiseLinear, Two, [3, 4], 0);
        Check(TimeFunction.FromFunction(Math.Sin, Two), TimeFunctionKind.Function, Two, [], 0);
        Assert.Equal(0.04, HullWhiteModel.FromParameters(0.03, 0.1, 0.04, 0.01).Level?.ValueAt(1));
        Assert.Null(Flat.Level);
    }

    [Fact]
    public void TheyPrintBrieflyAndAlikeInEveryCulture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Equal(
                "Hull-White with mean reversion 0.1, volatility 0.01, fitted to a flat zero rate of 0.03",
                Flat.ToString());
            Assert.Equal(
                "zero rates [0.035, 0.032, 0.029, 0.03] at [1, 2, 5, 10], LogLinearDiscount, with buckets at [0.5]",
                ReadmeCurve.WithBuckets([0.5]).ToString());
            Assert.Equal(
                "a flat zero rate of 0.03, with buckets at [1, 2]; 6M from a flat zero rate of 0.035",
                FlatCurve.WithProjection("6M", DiscountCurve.Flat(0.035)).WithBuckets(Two).ToString());
            IEnumerable<double> knots = Enumerable.Range(1, 40).Select(i => 0.1 * i);
            Assert.Equal(
                "a discount function with knots [0.1, 0.2, 0.3, ..., 4] (40 entries)",
                DiscountCurve.FromFunction(FlatCurve.Discount, knots).ToString());
            Assert.Equal(
                "Hull-White with initial rate 0.07, level 0.08*exp(-0.3*t), mean reversion a function, "
                + "volatility [0.2, 0.1] stepping at [1.5]",
                HullWhiteModel.FromParameters(
                    0.07,
                    TimeFunction.FromFunction(_ => 1),
                    TimeFunction.Exponential(0.08, 0.3),
                    TimeFunction.PiecewiseConstant([1.5], [0.2, 0.1])).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ACurveGivesTheSwapRateThatAModelWatches()
    {
        double[] payments = [2.5, 3, 4];
        double[] fractions = [0.51, 0.49, 1.01];
        Assert.All([null, fractions], accruals => Assert.Equal(
            Market.Pricer().SpotValue(WatchedQuantity.SwapRate(2, payments, accruals)),
            Market.Curve.SwapRate(2, payments, accruals),
            1e-15));
        DiscountCurve both = Market.Curve.WithProjection("6M", ReadmeCurve);
        WatchedQuantity projected = WatchedQuantity.SwapRate(2, payments).WithIndex("6M");
        Assert.Equal(
            HullWhiteModel.FromCurve(both, 0.1, 0.01).Pricer().SpotValue(projected),
            both.SwapRate(2, payments, index: "6M"),
            1e-15);
        Assert.Equal(
            0.5 * Math.Exp(-0.075) + 0.5 * Math.Exp(-0.09) + Math.Exp(-0.12), FlatCurve.Annuity(2, payments), 1e-15);
        Assert.StartsWith(
            "paymentTimes[0] is 2.5, but it must be after the start, 3",
            Assert.Throws<ArgumentException>(() => FlatCurve.SwapRate(3, payments)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AStepFunctionTakesExactlyTheLimitOfKnots()
    {
        static TimeFunction Steps(int knots) => TimeFunction.PiecewiseConstant(
            Enumerable.Range(1, knots).Select(i => i * 1e-4).ToArray(), Enumerable.Repeat(0.01, knots + 1));
        Assert.Equal(Flat.Value(Call), HullWhiteModel.FromCurve(FlatCurve, 0.1, Steps(50_000)).Value(Call), 1e-13);
        Assert.StartsWith(
            "times has 50001 entries, but the limit is 50000",
            Assert.Throws<ArgumentException>(() => Steps(50_001)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void EveryListIsRefusedBeforeItFillsTheMemory()
    {
        Quote[] quotes = [Quote.FromPrice(Call, 0.01)];
        (string Name, Func<IEnumerable<double>, object> Call)[] calls =
        [
            ("times", list => TimeFunction.PiecewiseConstant(list, Two)),
            ("values", list => TimeFunction.PiecewiseConstant(Two, list)),
            ("times", list => TimeFunction.PiecewiseLinear(list, Two)),
            ("values", list => TimeFunction.PiecewiseLinear(Two, list)),
            ("knots", list => TimeFunction.FromFunction(Math.Sin, list)),
            ("times", list => DiscountCurve.FromZeroRates(list, Two)),
            ("zeroRates", list => DiscountCurve.FromZeroRates(Two, list)),
            ("times", list => DiscountCurve.FromDiscountFactors(list, Two)),
            ("discountFactors", list => DiscountCurve.FromDiscountFactors(Two, list)),
            ("knots", list => DiscountCurve.FromFunction(FlatCurve.Discount, list)),
            ("times", FlatCurve.WithBuckets),
            ("paymentTimes", list => FlatCurve.SwapRate(0, list)),
            ("accruals", list => FlatCurve.Annuity(0, Two, list)),
            ("volatilitySteps", list => Calibrator.FitVolatility(FlatCurve, 0.1, quotes, list)),
            ("volatilitySteps", list => Calibrator.FitMeanReversionAndVolatility(FlatCurve, quotes, list)),
        ];
        IEnumerable<double> counted = Enumerable.Range(1, int.MaxValue).Select(i => i * 1e-8);
        Assert.All(calls, call => Assert.All(
            [counted, counted.Where(double.IsFinite)],
            list => Assert.Matches(
                $"^{call.Name} has (2147483647|more than 50000) entries",
                Assert.Throws<ArgumentException>(() => call.Call(list)).Message)));
    }
}
