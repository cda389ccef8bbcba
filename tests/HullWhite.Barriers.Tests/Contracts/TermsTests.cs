using System.Globalization;

namespace HullWhite.Barriers.Tests.Contracts;

/// <summary>What contracts take, give back and print.</summary>
public class TermsTests
{
    private static readonly double[] Times = [1, 2, 3];
    private static readonly double[] Ends = [1.5, 2.5];
    private static readonly double[] Accruals = [1.01, 1.02];
    private static readonly double[] Shares = [1, 0.5];
    private static readonly double[] Later = [1.75, 2.75];
    private static readonly double[] Earlier = [0.25, 1.25];
    private static readonly CouponSchedule Periods = CouponSchedule.Of(0.5, Ends);
    private static readonly FloatingRateLeg Leg = FloatingRateLeg.Term(Periods);
    private static readonly InterestRateSwap Swap = InterestRateSwap.Receiver(0.035, Periods, Leg, -2.5);
    private static readonly WatchedQuantity Rate = WatchedQuantity.RollingSwapRate(2.5, 0.5);
    private static readonly Autocall Note = Autocall.Above(Rate, Ends, 0.055, 0.025, 0.045, 1.75, true, -2.5);
    private static readonly CouponBond Bond = CouponBond.Fixed(0.045, Periods, -2.5);
    private static readonly ExerciseSchedule Calls = ExerciseSchedule.AtPrices(Ends, Accruals, BondPriceKind.Dirty);

    /// <summary>Each factory that takes a list, by the name of that argument.</summary>
    private static readonly (string Name, Func<IEnumerable<double>, object> Make)[] TakersOfLists =
    [
        ("dates", Monitoring.OnDates),
        ("ends", list => CouponSchedule.Of(0, list)),
        ("accruals", list => CouponSchedule.Of(0, Ends, list)),
        ("notionals", Periods.WithNotionals),
        ("paymentTimes", Periods.WithPaymentTimes),
        ("fixingTimes", Leg.WithFixingTimes),
        ("times", list => Leg.WithFixings(list, [0.03])),
        ("rates", list => Leg.WithFixings([-1], list)),
        ("times", list => ExerciseSchedule.AtPrice(list)),
        ("times", list => ExerciseSchedule.AtPrices(list, [1])),
        ("prices", list => ExerciseSchedule.AtPrices([1], list)),
        ("noticeTimes", Calls.WithNoticeTimes),
        ("paymentTimes", list => WatchedQuantity.SwapRate(0, list)),
        ("accruals", list => WatchedQuantity.SwapRate(0, Ends, list)),
        ("times", list => Rate.WithFixings(list, [0.03])),
        ("values", list => Rate.WithFixings([-1], list)),
        ("paymentTimes", list => CapFloor.Cap(0.03, 0, list)),
        ("accruals", list => CapFloor.Cap(0.03, 0, Ends, list)),
        ("paymentTimes", list => CapFloor.Floor(0.03, 0, list)),
        ("accruals", list => CapFloor.Floor(0.03, 0, Ends, list)),
        ("paymentTimes", list => Swaption.Payer(0.03, 0, list)),
        ("accruals", list => Swaption.Payer(0.03, 0, Ends, list)),
        ("paymentTimes", list => Swaption.Receiver(0.03, 0, list)),
        ("accruals", list => Swaption.Receiver(0.03, 0, Ends, list)),
        ("paymentTimes", list => CouponBondOption.Call(1, 0, list, Shares)),
        ("amounts", list => CouponBondOption.Call(1, 0, Ends, list)),
        ("paymentTimes", list => CouponBondOption.Put(1, 0, list, Shares)),
        ("amounts", list => CouponBondOption.Put(1, 0, Ends, list)),
        ("observationTimes", list => RangeAccrual.Of(0.05, Periods, Rate, list, 0.02)),
        ("dates", list => Autocall.Below(Rate, list, 0.05, 0.03, 0.02)),
        ("dates", list => Autocall.Above(Rate, list, 0.05, 0.02, 0.03)),
        ("paymentTimes", Note.WithPaymentTimes),
        ("exerciseTimes", list => BermudanSwaption.On(Swap, list)),
        ("exerciseTimes", list => CancellableSwap.ByHolder(Swap, list)),
        ("exerciseTimes", list => CancellableSwap.ByCounterparty(Swap, list)),
    ];

    [Fact]
    public void SchedulesAndLegsGiveTheirTerms()
    {
        CouponSchedule periods = CouponSchedule.Of(0.5, Ends, Accruals).WithNotionals(Shares).WithPaymentLag(0.25);
        Assert.Equal(0.5, periods.Start);
        Assert.Equal(
            [Ends, Accruals, Shares, Later], [periods.Ends, periods.Accruals, periods.Notionals, periods.PaymentTimes]);

        FloatingRateLeg leg = FloatingRateLeg.Term(periods, "E6", 0.001).WithFixingLag(0.25);
        Assert.Equal((periods, "E6", 0.001, false), (leg.Schedule, leg.Index, leg.Spread, leg.IsCompounded));
        Assert.Equal(Earlier, leg.FixingTimes);
        Assert.True(FloatingRateLeg.Compounded(periods).IsCompounded);

        ExerciseSchedule calls = Calls.WithNoticeTimes(Earlier);
        Assert.Equal([Ends, Accruals, Earlier], [calls.Times, calls.Prices, calls.NoticeTimes]);
        Assert.Equal(BondPriceKind.Dirty, calls.Kind);
    }

    [Fact]
    public void BondsAndTheirOptionsGiveTheirTerms()
    {
        var zero = BondOption.Put(0.85, 1.5, 5.5, -2.5);
        Assert.Equal((false, 0.85, 1.5, 5.5), (zero.IsCall, zero.Strike, zero.Expiry, zero.BondMaturity));

        var option = CouponBondOption.Call(0.95, 0.5, Ends, Shares);
        Assert.Equal((true, 0.95, 0.5), (option.IsCall, option.Strike, option.Expiry));
        Assert.Equal([Ends, Shares], [option.PaymentTimes, option.Amounts]);
        var clean = CouponBondOption.PutOn(Bond, 0.95, 1);
        Assert.Equal((false, 0.95, -2.5), (clean.IsCall, clean.Strike, clean.Notional));
        Assert.Equal((BondPriceKind.Dirty, BondPriceKind.Clean), (option.StrikeKind, clean.StrikeKind));

        var puts = ExerciseSchedule.AtPrice([2]);
        CouponBond bond = Bond.WithCalls(Calls).WithPuts(puts).WithSettlement(0.01).WithSpread(0.002);
        Assert.Equal(
            (0.045, Periods, Calls, puts, 0.01, 0.002, -2.5),
            (bond.Coupon, bond.Schedule, bond.Calls, bond.Puts, bond.SettlementTime, bond.Spread, bond.Notional));
        Assert.Null(Bond.Calls);
    }

    [Fact]
    public void SwapsAndTheirOptionsGiveTheirTerms()
    {
        Assert.Equal(
            (false, 0.035, Periods, Leg, 1.5, -2.5),
            (Swap.IsPayer, Swap.FixedRate, Swap.FixedLeg, Swap.FloatingLeg, Swap.Expiry, Swap.Notional));

        var european = Swaption.On(Swap, 0.25);
        Assert.Equal(
            (Swap, false, 0.035, 0.25, -2.5),
            (european.Swap, european.IsCall, european.Strike, european.Expiry, european.Notional));

        var bermudan = BermudanSwaption.On(Swap, Earlier);
        var cancellable = CancellableSwap.ByCounterparty(Swap, Earlier);
        Assert.Equal((Swap, 1.25, -2.5), (bermudan.Swap, bermudan.Expiry, bermudan.Notional));
        Assert.Equal((Swap, false, -2.5), (cancellable.Swap, cancellable.IsByHolder, cancellable.Notional));
        Assert.Equal([Earlier, Earlier], [bermudan.ExerciseTimes, cancellable.ExerciseTimes]);
        Assert.Equal(Earlier, bermudan.Coterminals.Select(coterminal => coterminal.Expiry));

        var cap = CapFloor.CapOn(0.025, Leg, -2.5);
        Assert.Equal(
            (true, 0.025, Leg, 1.5, -2.5), (cap.IsCall, cap.Strike, cap.FloatingLeg, cap.Expiry, cap.Notional));
    }

    [Fact]
    public void DigitalsAndNotesGiveTheirTerms()
    {
        var digital = DigitalOption.Between(0.025, 0.045, Rate, 1.5, 1.75, 0.5);
        Assert.Equal(
            (0.025, 0.045, Rate, 1.5, 1.75, 0.5),
            (digital.Lower, digital.Upper, digital.On, digital.Expiry, digital.PaymentTime, digital.Amount));
        Assert.Null(DigitalOption.Above(0.025, Rate, 1.5).Upper);

        var range = RangeAccrual.Of(0.055, Periods, Rate, [1, 2], upper: 0.045, observationLag: 0.01);
        Assert.Equal(0.01, range.ObservationLag);
        Assert.Equal(
            (0.055, Periods, Rate, null, 0.045),
            (range.Coupon, range.Schedule, range.On, range.Lower, range.Upper?.ValueAt(0)));
        Assert.Equal([1, 2], range.ObservationTimes);

        Autocall note = Note.WithPaymentLag(0.25);
        Assert.Equal(
            (Rate, true, 0.055, 1.75, true, -2.5),
            (note.On, note.IsAbove, note.CouponAmount, note.FirstCall, note.HasMemory, note.Notional));
        Assert.Equal((0.025, 0.045), (note.CouponLevel.ValueAt(0), note.CallLevel.ValueAt(0)));
        Assert.Equal([Ends, Later], [note.Dates, note.PaymentTimes]);
    }

    [Fact]
    public void BarriersGiveTheirTerms()
    {
        var cash = CashPayment.At(3, 0.5, -2.5);
        BarrierOption option = cash.DoubleKnockIn(0.025, 0.045, Rate.WithIndex("E6"), Monitoring.OnDates(Times))
            .WithRebate(0.01, RebateTiming.AtExpiry);
        Assert.Equal((cash, 0.5, 3, -2.5), (option.Payoff, cash.Amount, option.Expiry, option.Notional));
        Assert.Equal((0.025, 0.045), (option.Lower?.ValueAt(0), option.Upper?.ValueAt(0)));
        Assert.Equal((true, 0.01, RebateTiming.AtExpiry), (option.KnocksIn, option.Rebate, option.RebatePaid));
        Assert.Equal((true, true, "E6"), (option.On.IsRate, option.On.IsRolling, option.On.Index));
        Assert.Equal(Times, option.Monitoring.Times);
        Assert.Equal((false, true), (option.WasTouched, option.AlreadyTouched().WasTouched));

        BarrierOption own = Swap.UpAndOut(0.045);
        Assert.Equal([0.5, 1.5], own.Monitoring.Times);
        Assert.Equal((false, true), (own.IsPerPeriod, own.PerPeriod().IsPerPeriod));

        var window = Monitoring.Window(-0.5, 1.5);
        Assert.Equal((-0.5, 1.5, null), (window.Start, window.End, window.Times));
    }

    [Fact]
    public void SeasonedTradesGiveTheirPast()
    {
        KeyValuePair<double, double>[] fixings = [new(-0.25, 0.031)];
        var running = CouponSchedule.Of(-0.25, Ends);
        Assert.Equal(fixings, FloatingRateLeg.Term(running).WithFixings([-0.25], [0.031]).PastFixings);
        Assert.Equal(1.008, FloatingRateLeg.Compounded(running).WithGrowth(1.008).GrowthSoFar);

        var digital = DigitalOption.Above(0.025, Rate.WithFixings([-0.25], [0.031]), -0.25, 0.25);
        Assert.Equal(fixings, digital.On.PastFixings);
        Assert.Equal((-0.25, 0), (digital.ObservationTime, digital.Expiry));
    }

    [Fact]
    public void AListIsCopiedAndCannotBeChanged()
    {
        double[] ends = [1, 2];
        var periods = CouponSchedule.Of(0, ends);
        ends[0] = 0.5;
        Assert.Equal([1, 2], periods.Ends);
        Assert.Throws<NotSupportedException>(() => ((IList<double>)periods.Ends)[0] = 0.5);
    }

    [Fact]
    public void EveryKindOfContractPrintsItsTerms()
    {
        (object Subject, string Words)[] texts =
        [
            (BondOption.Put(0.85, 1.5, 5.5, -2.5), "Put 0.85 1.5 5.5 notional -2.5"),
            (CouponBondOption.Call(0.95, 0.25, Ends, Accruals), "Call 0.95 0.25 1.01 2.5"),
            (CashPayment.At(1.5, 0.25), "Payment 0.25 1.5"),
            (CapFloor.FloorOn(0.025, FloatingRateLeg.Compounded(Periods, "SOFR")), "Floor 0.025 compounded SOFR 2.5"),
            (Swap, "Receiver 0.035 0.5 2.5"),
            (Swaption.On(Swap, 0.25), "Swaption 0.25 Receiver 0.035"),
            (BermudanSwaption.On(Swap, Earlier), "Bermudan 0.25 1.25 0.035"),
            (CancellableSwap.ByHolder(Swap, Earlier), "0.035 holder cancel 1.25"),
            (DigitalOption.Below(0.045, Rate, 1.5, 1.75), "Digital 0.045 2.5-year 1.5 1.75"),
            (RangeAccrual.Of(0.055, Periods, Rate, [1, 2], 0.025, 0.045), "Range 0.055 0.025 0.045"),
            (Note, "Autocall 0.055 memory above 0.025 0.045 1.75"),
            (Bond.WithCalls(Calls).WithSpread(0.002), "Bond 0.045 callable dirty 1.02 spread 0.002"),
            (Call.DownAndIn(0.75, monitoring: Monitoring.Window(0.25, 0.5)), "Call 0.88 falls 0.75 0.25"),
            (Swap.UpAndOut(0.045).WithRebate(0.015, RebateTiming.AtHit), "out own 0.045 rebate 0.015 hit"),
            (BarrierOption.OneTouch(1.5, Rate, RebateTiming.AtHit, upper: 0.045), "One-touch hit 0.045 1.5"),
            (Periods.WithNotionals([1, 0.75]).WithPaymentLag(0.25), "periods 0.5 2.5 0.75 2.75"),
            (FloatingRateLeg.Term(Periods, "E6", 0.001), "term E6 0.001"),
            (Calls.WithNoticeTimes(Earlier), "1.5 1.01 notice 0.25"),
            (WatchedQuantity.ForwardRate(0.5, 1.5), "forward 0.5 1.5"),
            (Monitoring.OnDates(Ends), "dates 1.5 2.5"),
        ];
        Assert.All(texts, text => AssertPrints(text.Subject, text.Words.Split(' ')));
        Assert.Empty(typeof(Contract).Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(Contract)) && !type.IsAbstract)
            .Except(texts.Select(text => text.Subject.GetType())));
    }

    [Fact]
    public void EveryResultPrintsItsFigures()
    {
        static string Of(double figure) => figure.ToString("G10", CultureInfo.InvariantCulture);
        var pricer = new BarrierPricer(
            HullWhiteModel.FromCurve(FlatCurve.WithProjection("E6", ReadmeCurve), 0.1, 0.01));
        BarrierOption option = CapFloor.CapOn(0.025, FloatingRateLeg.Term(Periods, "E6")).UpAndOut(0.045);

        Greeks greeks = pricer.Greeks(option);
        AssertPrints(greeks, Of(greeks.Price), Of(greeks.Delta), Of(greeks.Gamma), Of(greeks.Theta));
        AssertPrints(pricer.GreeksOfEach([option])[0], Of(greeks.Delta));
        TradeResult result = pricer.PriceEach([option])[0];
        AssertPrints(result, Of(result.Valuation!.Value.Price));
        AssertPrints(Flat.Pricer().PriceEach([option])[0], "Failed", "E6");

        RiskLadder ladder = pricer.Ladder(option);
        AssertPrints(ladder, Of(ladder.CurvePillars.Sum()), Of(ladder.UpperLevel), $"E6 {ladder.Projections["E6"]}");
        AssertPrints(ladder.Projections["E6"], Of(ladder.Projections["E6"].Pillars.Sum()), "4 buckets");

        BondValuation bond = pricer.PriceBond(Bond.WithCalls(Calls).WithSettlement(0.75));
        AssertPrints(bond, Of(bond.CleanPrice), Of(bond.DirtyPrice), Of(bond.EffectiveDuration));

        ExerciseProfile profile = pricer.Exercise(BermudanSwaption.On(Swap, Earlier));
        ExerciseDate last = profile.Dates[^1];
        AssertPrints(profile, Of(profile.Price), Of(profile.Dates.Sum(date => date.Probability)));
        AssertPrints(last, "1.25", "holder", Of(last.Probability), $"below {Of(last.ShortRates[0].Upper)}");
        AssertPrints(new RateRange(-0.5, 0.25), "-0.5", "0.25");
        AssertPrints(pricer, "1E-09", "0.01");
    }

    [Fact]
    public void AnEndlessListIsRefusedJustPastTheLimit() => Assert.All(TakersOfLists, taker =>
    {
        const int Limit = 50_000;
        static IEnumerable<double> Endless()
        {
            for (int read = 1; ; read++)
            {
                Assert.InRange(read, 1, Limit + 1);
                yield return read / 1000.0;
            }
        }

        Assert.All([Endless(), Enumerable.Range(1, int.MaxValue).Select(day => day / 365.0)], list =>
        {
            ArgumentException error = Assert.Throws<ArgumentException>(taker.Name, () => taker.Make(list));
            Assert.Contains($"{Limit}", error.Message, StringComparison.Ordinal);
        });
    });

    [Fact]
    public void EveryListThatAContractTakesIsTriedEndless()
    {
        string folder = Path.Combine(Project.LayeringTests.Root, "src", "HullWhite.Barriers", "Contracts");
        string[] files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);
        IEnumerable<string?> lists =
            from type in typeof(Contract).Assembly.GetExportedTypes()
            where files.Select(Path.GetFileNameWithoutExtension).Contains(type.Name)
            from parameter in type.GetMethods().SelectMany(method => method.GetParameters())
            where parameter.ParameterType == typeof(IEnumerable<double>)
            select parameter.Name;
        Assert.Equal(lists.Order(), TakersOfLists.Select(taker => taker.Name).Order());
    }

    /// <summary>The text is one line with all the words, even where numbers are written otherwise.</summary>
    private static void AssertPrints(object subject, params string[] words)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string? text = subject.ToString();
            Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));
            Assert.DoesNotContain("\n", text, StringComparison.Ordinal);
            CultureInfo.CurrentCulture =
                new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
            Assert.Equal(text, subject.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
