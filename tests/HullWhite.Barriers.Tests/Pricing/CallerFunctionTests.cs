namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// A caller's function gives the price of the built-in function that it imitates, whether or not it declares its knots.
/// </summary>
public class CallerFunctionTests
{
    private static readonly double[] Knots = [0.25, 0.5, 0.777];

    public static TheoryData<PricingMethod, bool> Ways => new()
    {
        { PricingMethod.HeatPotentials, false }, { PricingMethod.IntegralTransform, false },
        { PricingMethod.Automatic, true },
    };

    [Theory]
    [MemberData(nameof(Ways))]
    public void Levels(PricingMethod method, bool declared) => Assert.All(
        [
            TimeFunction.PiecewiseConstant(Knots, [0.92, 0.89, 0.93, 0.91]),
            TimeFunction.PiecewiseLinear(Knots, [0.92, 0.89, 0.93]), TimeFunction.Exponential(0.9, -0.03),
        ],
        level => Assert.Equal(
            Flat.Value(Call.UpAndOut(level)), Flat.Value(Call.UpAndOut(Opaque(level, declared)), method), 1e-9));

    [Theory]
    [MemberData(nameof(Ways))]
    public void Parameters(PricingMethod method, bool declared)
    {
        TimeFunction reversion = TimeFunction.PiecewiseConstant(Knots, [0.1, 0.5, -0.1, 0.2]);
        TimeFunction level = TimeFunction.PiecewiseLinear(Knots, [0.02, 0.05, 0.03]);
        TimeFunction steps = TimeFunction.PiecewiseConstant(Knots, [0.01, 0.02, 0, 0.015]);
        Assert.All([steps, TimeFunction.Exponential(0.02, 0.3)], volatility =>
        {
            HullWhiteModel plain = HullWhiteModel.FromParameters(0.03, reversion, level, volatility);
            HullWhiteModel opaque = HullWhiteModel.FromParameters(
                0.03, Opaque(reversion, declared), Opaque(level, declared), Opaque(volatility, declared));
            Assert.All(
                [Call.UpAndOut(0.92), Call.DownAndOut(0.02, WatchedQuantity.SimpleRate(0.3))],
                option => Assert.Equal(plain.Value(option), opaque.Value(option, method), 1e-9));
        });
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void Curves(PricingMethod method, bool declared)
    {
        HullWhiteModel opaque = HullWhiteModel.FromCurve(
            DiscountCurve.FromFunction(Market.Curve.Discount, declared ? MarketTerms.Curve!.Times : null),
            0.03,
            Market.Volatility);
        BondOption call = BondOption.Call(0.85, 3, 8);
        Assert.All(
            [
                call.UpAndOut(0.92), call.DownAndOut(0.01, WatchedQuantity.SimpleRate(0.5)),
                call.DownAndOut(0.01, WatchedQuantity.ShortRate),
            ],
            option => Assert.Equal(Market.Value(option), opaque.Value(option, method), 1e-9));
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.02001)]
    public void AnUndeclaredPillarMayMeetAStepAWindowADateOrTheExpiry(double laterRate)
    {
        DiscountCurve curve = DiscountCurve.FromZeroRates([1, 1.02, 2], [0.02, 0.0204, laterRate]);
        DiscountCurve opaque = DiscountCurve.FromFunction(curve.Discount);
        WatchedQuantity rate = WatchedQuantity.ShortRate;
        BarrierOption[] options =
        [
            BarrierOption.NoTouch(2, rate, lower: TimeFunction.PiecewiseConstant([1], [0.005, 0.015])),
            BarrierOption.NoTouch(2, rate, lower: 0.015, monitoring: Monitoring.Window(1, 2)),
            BarrierOption.NoTouch(2, rate, upper: 0.035, monitoring: Monitoring.OnDates([1, 1.02])),
            BarrierOption.NoTouch(1, rate, upper: 0.035),
        ];
        Assert.Equal(0.0404, opaque.ForwardRate(1), 1e-11);
        Assert.All(
            options,
            option => Assert.Equal(
                HullWhiteModel.FromCurve(curve, 0.03, 0.01).Value(option),
                HullWhiteModel.FromCurve(opaque, 0.03, 0.01).Value(option),
                1e-9));
    }

    [Theory]
    [InlineData(CurveInterpolation.LinearZero)]
    [InlineData(CurveInterpolation.Smooth)]
    public void AShortRateOnACurvedForwardWithUndeclaredPillars(CurveInterpolation interpolation)
    {
        DiscountCurve curve = DiscountCurve.FromZeroRates([1, 4, 5, 10], [0.0304, 0.03, 0.0305, 0.0292], interpolation);
        BarrierOption option =
            BondOption.Call(0.9, 5, 8).DownAndOut(0.026, WatchedQuantity.ShortRate, Monitoring.Window(3, 5));
        Assert.Equal(
            HullWhiteModel.FromCurve(curve, 0.03, 0.01).Value(option),
            HullWhiteModel.FromCurve(DiscountCurve.FromFunction(curve.Discount), 0.03, 0.01).Value(option),
            1e-9);
    }

    /// <summary>Pillars from a day on, and rates so close together that the breaks are faint.</summary>
    [Theory]
    [InlineData(CurveInterpolation.LogLinearDiscount)]
    [InlineData(CurveInterpolation.LinearZero)]
    [InlineData(CurveInterpolation.Smooth)]
    public void FaintUndeclaredPillarsAreFound(CurveInterpolation interpolation) =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var random = new Random(seed);
            double[] times = [1 / 365.0, 7 / 365.0, 1 / 12.0, 0.25, 0.5, 1, 2, 3];
            double size = Math.Pow(10, -3 - 2 * random.NextDouble());
            DiscountCurve curve =
                DiscountCurve.FromZeroRates(times, times.Select(_ => 0.03 + size * random.NextDouble()), interpolation);
            DiscountCurve opaque = DiscountCurve.FromFunction(curve.Discount);
            Assert.All(
                times.Prepend(0).Concat(times.Select(time => 1.05 * time)),
                time => Assert.Equal(curve.ForwardRate(time), opaque.ForwardRate(time), 1e-10));
            BarrierOption option = BarrierOption.NoTouch(2, WatchedQuantity.ShortRate, upper: 0.045);
            Assert.Equal(
                HullWhiteModel.FromCurve(curve, 0.03, 0.01).Value(option),
                HullWhiteModel.FromCurve(opaque, 0.03, 0.01).Value(option),
                1e-9);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACurveThatRoundsToDatesHasNoShortRate(bool declared)
    {
        DiscountCurve stairs = DiscountCurve.FromFunction(
            t => Math.Exp(-0.03 * Math.Floor(365 * t) / 365),
            declared ? Enumerable.Range(1, 800).Select(day => day / 365.0) : null);
        HullWhiteModel model = HullWhiteModel.FromCurve(stairs, 0.1, 0.01);
        Assert.All<Func<object>>(
            [
                () => model.InitialRate, () => model.BondPrice(1.5, 6, 0.03),
                () => model.Value(BarrierOption.NoTouch(1, WatchedQuantity.ShortRate, upper: 0.04)),
            ],
            call => Assert.Contains(
                "interpolate between dates", Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal));
        Assert.Equal(Flat.Value(Call), model.Value(Call), 1e-15);
    }

    [Fact]
    public void OneJumpOfTheCurveLeavesTheRatesBesideIt()
    {
        DiscountCurve turn = DiscountCurve.FromFunction(t => Math.Exp(-0.03 * t) * (t > 0.01 ? 0.9999 : 1));
        Assert.All([0, 0.009, 0.01, 0.011], time => Assert.Equal(0.03, turn.ForwardRate(time), 1e-12));
    }

    [Fact]
    public void ASteepVolatilityIsNotMistakenForAJump()
    {
        double[] times = [.. Enumerable.Range(1, 40).Select(i => 0.05 + 5e-5 * i)];
        TimeFunction zigzag = TimeFunction.PiecewiseLinear(times, times.Select((_, i) => i % 2 == 0 ? 0.01 : 0.2));
        BondOption call = BondOption.Call(0.862, 0.06, 5);
        Assert.Equal(
            HullWhiteModel.FromCurve(FlatCurve, 0.1, zigzag).Value(call),
            HullWhiteModel.FromCurve(FlatCurve, 0.1, TimeFunction.FromFunction(zigzag.ValueAt, times)).Value(call),
            1e-13);
    }

    [Fact]
    public void AWeekLongNotchInALongLifeIsFound()
    {
        TimeFunction notched = TimeFunction.PiecewiseConstant([7.31, 7.33], [1.2, 0.6, 1.2]);
        BondOption call = BondOption.Call(0.7, 20, 25);
        Assert.Equal(
            Flat.Value(call.UpAndOut(notched)), Flat.Value(call.UpAndOut(Opaque(notched, declared: false))), 1e-9);
    }

    [Fact]
    public void ALevelIsReadOnlyWhileItIsWatched()
    {
        Monitoring window = Monitoring.Window(0.2, 0.9);
        TimeFunction partial = TimeFunction.FromFunction(t => t is >= 0.2 and <= 0.9 ? 0.92 : double.NaN);
        double Price(TimeFunction level) =>
            Flat.Pricer().Greeks(Call.UpAndOut(level, monitoring: window).WithRebate(0.1, RebateTiming.AtHit)).Price;
        Assert.Equal(Price(0.92), Price(partial), 1e-9);
    }

    [Fact]
    public void ANoisyFunctionIsRefused()
    {
        TimeFunction noisy = TimeFunction.FromFunction(t => 0.92 + 1e-6 * Math.Sin(1e15 * t));
        Assert.Contains(
            "limit is 50000",
            Assert.Throws<ArgumentException>(() => Flat.Value(Call.UpAndOut(noisy))).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void AStepAtTheEndOfAWatchDoesNothing(PricingMethod method, bool declared)
    {
        TimeFunction level = TimeFunction.FromFunction(t => t < 0.5 ? 0.04 : 0.035, declared ? Knots : null);
        BarrierOption Option(double expiry, TimeFunction upper, Monitoring? monitoring = null) =>
            BarrierOption.NoTouch(expiry, WatchedQuantity.ShortRate, upper: upper, monitoring: monitoring);
        double plain = Flat.Value(Option(0.5, 0.04));
        Assert.All(
            [0.5, Math.BitIncrement(0.5), 0.5 + 1e-12],
            expiry => Assert.Equal(plain, Flat.Value(Option(expiry, level), method), 1e-9));
        Assert.Equal(plain, Flat.Pricer(method).Price([Option(0.5, level), Option(2, level)])[0].Price, 1e-9);
        Assert.Equal(
            Flat.Value(Option(1, 0.04, Monitoring.Window(0, 0.5))),
            Flat.Value(Option(1, level, Monitoring.Window(0, 0.5)), method),
            1e-9);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void ASpreadOverTheForwardRateIsAFlatLevelOnAFlatCurve(PricingMethod method, bool declared)
    {
        double[] pillars = [1, 2, 5, 10];
        DiscountCurve curve = DiscountCurve.FromZeroRates(pillars, [0.035, 0.032, 0.029, 0.03]);
        TimeFunction level = TimeFunction.FromFunction(t => curve.ForwardRate(t) + 0.01, declared ? pillars : null);
        Assert.All([2, 3], expiry => Assert.Equal(
            Flat.Pricer().TouchProbability(
                BarrierOption.NoTouch(expiry, WatchedQuantity.ShortRate, upper: 0.04), expiry),
            HullWhiteModel.FromCurve(curve, 0.1, 0.01).Pricer(method).TouchProbability(
                BarrierOption.NoTouch(expiry, WatchedQuantity.ShortRate, upper: level), expiry),
            1e-9));
    }

    [Fact]
    public void AskingForATimeBesideADateDoesNotMoveTheDate()
    {
        BarrierOption option =
            Call.UpAndOut(TimeFunction.FromFunction(t => t <= 0.3 ? 0.9 : 0.87), monitoring: Monitoring.OnDates([0.3]));
        Assert.Equal(
            Flat.Pricer().TouchProbability(option, 0.3), Flat.Pricer().TouchProbability(option, 3 * 0.1), 1e-9);
    }

    /// <summary>A rate of one year always spans one turn, so it is that of a flat curve.</summary>
    [Theory]
    [InlineData(0.25, true)]
    [InlineData(73 / 365.0, true)]
    [InlineData(73 / 365.0, false)]
    public void TurnsOfTheYearThatAreOneTenorApartCancel(double first, bool declared)
    {
        double[] turns = [first, first + 1, first + 2, first + 3];
        DiscountCurve curve = DiscountCurve.FromFunction(
            t => Math.Exp(-0.0298 * t - 2e-4 * turns.Count(turn => turn <= t)), declared ? turns : null);
        BarrierOption option = BarrierOption.NoTouch(2, WatchedQuantity.SimpleRate(1), 0.02, 0.04);
        Assert.Equal(
            Flat.Pricer().TouchProbability(option, 2),
            HullWhiteModel.FromCurve(curve, 0.1, 0.01).Pricer().TouchProbability(option, 2),
            1e-9);
    }

    private static TimeFunction Opaque(TimeFunction function, bool declared) =>
        TimeFunction.FromFunction(function.ValueAt, declared ? Knots : null);
}
