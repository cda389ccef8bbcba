namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>A caller's function is not read past the last time that a contract needs.</summary>
public class LastTimeTests
{
    private const string Index = "6M";
    private static readonly double[] Pillars = [0.5, 1, 1.98, 2, 3];
    private static readonly WatchedQuantity ShortRate = WatchedQuantity.ShortRate;
    private static readonly DiscountCurve Curve =
        DiscountCurve.FromZeroRates(Pillars, [0.03, 0.031, 0.03, 0.03, 0.032]);
    private static readonly TimeFunction Reversion = TimeFunction.PiecewiseConstant([1.98], [0.1, 0.2]);
    private static readonly TimeFunction Level = TimeFunction.PiecewiseLinear([1, 2], [0.03, 0.035]);
    private static readonly TimeFunction Volatility = TimeFunction.Exponential(0.01, 0.05);

    private static readonly CouponSchedule Halves = CouponSchedule.Of(0.4, [0.9, 1.4, 1.9]);
    private static readonly CouponSchedule Late = Halves.WithPaymentLag(0.01);
    private static readonly InterestRateSwap Swap = InterestRateSwap.Payer(0.03, Halves);
    private static readonly WatchedQuantity Constant = WatchedQuantity.RollingSwapRate(1, 0.5);
    private static readonly CouponBond Bond = CouponBond.Fixed(0.03, Halves).WithCalls(ExerciseSchedule.AtPrice([0.9]));

    private static readonly Dictionary<string, (Contract Contract, double LastTime)> Trades = new()
    {
        ["vanilla"] = (BondOption.Call(0.97, 1, 2.01), 2.01),
        ["bond"] = (BondOption.Call(0.97, 1, 2).UpAndOut(0.98).WithRebate(0.01, RebateTiming.AtHit), 2),
        ["bond to maturity"] = (BarrierOption.NoTouch(1.1, WatchedQuantity.BondPrice(1.1), lower: 0.96), 1.1),
        ["cap"] = (CapFloor.Cap(0.03, 1, [1.5, 2]).UpAndOut(0.05), 2),
        ["cap in tenths"] = (CapFloor.Cap(0.03, 0.7, [0.8, 0.9]).UpAndOut(0.05), 0.9),
        ["swaption"] = (Swaption.Payer(0.03, 1, [1.5, 1.99]).UpAndIn(0.04), 1.99),
        ["forward rate"] = (BarrierOption.NoTouch(1, WatchedQuantity.ForwardRate(1, 1.3), upper: 0.05), 1.3),
        ["rolling rate"] = (BarrierOption.NoTouch(1.75, WatchedQuantity.SimpleRate(0.25), 0.01, 0.05), 2),
        ["rolling rate in a window"] =
            (BarrierOption.NoTouch(2, WatchedQuantity.SimpleRate(0.5), 0.01, 0.05, Monitoring.Window(0.2, 1.6)), 2.1),
        ["short rate to a pillar"] = (BarrierOption.NoTouch(2, ShortRate, upper: 0.05), 2),
        ["short rate just past one"] = (BarrierOption.NoTouch(1.001, ShortRate, lower: 0.015), 1.001),
        ["short rate for a week"] = (BarrierOption.NoTouch(0.02, ShortRate, upper: 0.032), 0.02),
        ["short rate for a day"] = (BarrierOption.NoTouch(1 / 365.0, ShortRate, upper: 0.0308), 1 / 365.0),
        ["short rate on dates"] =
            (BarrierOption.NoTouch(1.7, ShortRate, upper: 0.04, monitoring: Monitoring.OnDates([0.5, 1, 1.7])), 1.7),
        ["rolling swap rate"] = (BarrierOption.NoTouch(0.99, Constant, upper: 0.045), 1.99),
        ["projected swap rate"] = (BarrierOption.NoTouch(1, Constant.WithIndex(Index), upper: 0.045), 2),
        ["projected cap"] =
            (CapFloor.CapOn(0.03, FloatingRateLeg.Term(Late, Index).WithFixingLag(0.01)).UpAndOut(0.045), 1.91),
        ["compounded cap"] = (CapFloor.CapOn(0.03, FloatingRateLeg.Compounded(Halves)).UpAndOut(0.045), 1.9),
        ["compounded swap"] = (InterestRateSwap.Payer(0.03, Late, FloatingRateLeg.Compounded(Late)), 1.91),
        ["later start"] = (Swaption.On(Swap, 0.3).UpAndOut(0.04), 1.9),
        ["Bermudan"] = (BermudanSwaption.On(Swap, [0.4, 0.9, 1.4]), 1.9),
        ["callable bond"] = (Bond, 1.9),
        ["digital"] = (DigitalOption.Above(0.03, Constant, 0.7), 1.7),
        ["digital on the short rate"] = (DigitalOption.Above(0.03, ShortRate, 0.7), 0.7),
        ["range accrual"] = (RangeAccrual.Of(0.05, Halves, Constant, [0.4, 0.9, 1.4, 1.7], upper: 0.035), 2.7),
        ["autocall"] = (Autocall.Below(Constant, [0.5, 1, 1.6], 0.04, 0.035, 0.028), 2.6),
    };

    public static TheoryData<string> Names => [.. Trades.Keys];

    [Fact]
    public void ACapOnACurveThatEndsWithItsLastPayment()
    {
        DiscountCurve curve = DiscountCurve.FromFunction(Ending(time => Math.Exp(-0.03 * time), 10));
        BarrierOption cap = CapFloor.Cap(0.03, 8, [8.5, 9, 9.5, 10]).UpAndOut(0.05);
        Assert.Equal(0.001122095648, HullWhiteModel.FromCurve(curve, 0.03, 0.01).Value(cap), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void PricesGreeksAndLaddersAreThoseOfTheBuiltInFunctions(string name)
    {
        (Contract contract, double last) = Trades[name];
        bool[] kinds = name.StartsWith("projected", StringComparison.Ordinal) ? [true] : [true, false];
        Assert.All(kinds, isFitted =>
        {
            BarrierPricer plain = Plain(isFitted).Pricer();
            BarrierPricer ending = Opaque(isFitted, function => Ending(function, last)).Pricer();
            Assert.Equal(plain.Price(contract).Price, ending.Price(contract).Price, 1e-9);
            Greeks expected = plain.Greeks(contract);
            Greeks greeks = ending.Greeks(contract);
            AssertRelative(expected.Delta, greeks.Delta, 1e-6, 1e-8);
            AssertRelative(expected.Theta, greeks.Theta, 1e-5, 1e-8);
            AssertRelative(plain.Ladder(contract).MeanReversion, ending.Ladder(contract).MeanReversion, 1e-4, 1e-7);
            Assert.Equal(plain.Warnings(contract), ending.Warnings(contract));
            Assert.Equal(plain.Exercise(contract).Price, ending.Exercise(contract).Price, 1e-9);
            Assert.All(
                ending.Price([contract, contract]), value => Assert.Equal(expected.Price, value.Price, 2e-9));
        });
    }

    [Fact]
    public void OtherQuestionsStopAtTheirOwnLastTime()
    {
        BarrierOption option = BondOption.Call(0.8, 3, 9).UpAndOut(0.04, WatchedQuantity.SimpleRate(0.25));
        Quote[] quotes =
        [
            Quote.FromNormalVolatility(Swaption.On(Swap, 0.4), 0.008),
            Quote.FromNormalVolatility(CapFloor.CapOn(0.03, FloatingRateLeg.Term(Halves, Index)), 0.009),
            Quote.FromPrice(CapFloor.Cap(0.03, 0.4, [0.9, 1.4]).UpAndIn(0.035), 0.0016),
        ];
        (double LastTime, Func<HullWhiteModel, double> Ask)[] questions =
        [
            (1.3, model => model.Pricer().TouchProbability(option, 1.05)),
            (1, model => model.Pricer().SpotValue(Constant.WithIndex(Index))),
            (1.9, model => model.Pricer().PriceBond(Bond).EffectiveDuration),
            (1.9, model => model.Pricer().OptionAdjustedSpread(Bond, 0.98)),
            (1.01, model => model.BondPrice(0.99, 1.01, 0.03)),
            (1.9, model => model.Curve.SwapRate(0.4, [0.9, 1.9], index: Index)),
            (1.9, model => Calibrator.BootstrapVolatility(model.Curve, model.MeanReversion, quotes).Volatilities[1]),
            (1.9, model => Calibrator.FitVolatility(model.Curve, model.MeanReversion, quotes[..2]).Volatilities[0]),
        ];
        Assert.All(questions, question =>
        {
            double latest = 0;
            HullWhiteModel recording = Opaque(true, function => time =>
            {
                latest = Math.Max(latest, time);
                return function(time);
            });
            AssertRelative(question.Ask(Plain(true)), question.Ask(recording), 1e-7);
            Assert.Equal(question.LastTime, latest);
        });
    }

    [Fact]
    public void PricesDoNotDependOnTheOrderOfQuestionsOrOnThreads()
    {
        Contract[] book = [.. Trades.Values.Select(trade => trade.Contract)];
        static HullWhiteModel Fresh() => Opaque(true, function => function);
        double[] alone = [.. book.Select(contract => Fresh().Value(contract))];
        HullWhiteModel used = Fresh();
        used.Value(BarrierOption.NoTouch(5, ShortRate, upper: 0.06));
        Assert.Equal(alone, book.Select(contract => used.Value(contract)));
        HullWhiteModel shared = Fresh();
        Assert.Equal(alone, book.AsParallel().AsOrdered().Select(contract => shared.Value(contract)));
    }

    [Fact]
    public void TheRateAfterADeclaredJumpIsReadOnlyIfTheCurveGoesOn()
    {
        static double Price(DiscountCurve curve) =>
            HullWhiteModel.FromCurve(curve, 0.1, 0.01).Value(DigitalOption.Above(0.03, ShortRate, 1));
        Assert.Equal(Price(Curve), Price(DiscountCurve.FromFunction(Ending(Curve.Discount, 1.04), Pillars)), 1e-9);
        Assert.Equal(
            Price(DiscountCurve.FromZeroRates([0.5, 1], [0.03, 0.031])),
            Price(DiscountCurve.FromFunction(Ending(Curve.Discount, 1), [0.5, 1])),
            1e-9);
    }

    /// <summary>Minutes of the curve would leave too much rounding in the rate.</summary>
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void AShortRateJustAfterADeclaredKnotIsReadOnToo(double years)
    {
        BarrierOption option = BarrierOption.NoTouch(1 + years, ShortRate, lower: 0.02);
        double Price(DiscountCurve curve) => HullWhiteModel.FromCurve(curve, 0.1, 0.01).Value(option);
        Assert.Equal(Price(Curve), Price(DiscountCurve.FromFunction(Ending(Curve.Discount, 1.04), Pillars)), 1e-9);
    }

    [Fact]
    public void ALevelIsNotReadOutsideItsWatch() => Assert.All(
        [Monitoring.Window(0.3, 0.8), Monitoring.OnDates([0.3, 0.5, 0.8])],
        monitoring => Assert.All([ShortRate, Constant], on =>
        {
            TimeFunction level =
                TimeFunction.FromFunction(Ending(time => time < 0.3 ? double.NaN : 0.04, 0.8), [0.1, 0.9]);
            double[] Answers(TimeFunction upper)
            {
                BarrierOption option =
                    Call.DoubleKnockOut(0.01, upper, on, monitoring).WithRebate(0.1, RebateTiming.AtHit);
                BarrierPricer pricer = Flat.Pricer();
                return
                [
                    pricer.Greeks(option).Delta, pricer.Ladder(option).UpperLevel, pricer.Warnings(option).Count,
                    pricer.TouchProbability(option, 0.2), pricer.TouchProbability(option, 1),
                    Plain(false).Pricer().Ladder(option).UpperLevel,
                ];
            }

            Assert.Equal(Answers(0.04), Answers(level), (a, b) => Math.Abs(a - b) < 1e-6);
        }));

    private static HullWhiteModel Plain(bool isFitted) => isFitted
        ? HullWhiteModel.FromCurve(Curve.WithProjection(Index, ReadmeCurve), Reversion, Volatility)
        : HullWhiteModel.FromParameters(0.03, Reversion, Level, Volatility);

    private static HullWhiteModel Opaque(bool isFitted, Func<Func<double, double>, Func<double, double>> wrap)
    {
        TimeFunction Hidden(TimeFunction function) => TimeFunction.FromFunction(wrap(function.ValueAt));
        DiscountCurve curve = DiscountCurve.FromFunction(wrap(Curve.Discount))
            .WithProjection(Index, DiscountCurve.FromFunction(wrap(ReadmeCurve.Discount)))
            .WithBuckets([1, 5]);
        return isFitted
            ? HullWhiteModel.FromCurve(curve, Hidden(Reversion), Hidden(Volatility))
            : HullWhiteModel.FromParameters(0.03, Hidden(Reversion), Hidden(Level), Hidden(Volatility));
    }

    private static Func<double, double> Ending(Func<double, double> function, double last) =>
        time => time <= last ? function(time) : throw new InvalidOperationException($"{time:R} is past {last}.");
}
