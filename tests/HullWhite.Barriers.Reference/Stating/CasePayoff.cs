using static HullWhite.Barriers.Reference.CaseFields;

namespace HullWhite.Barriers.Reference;

/// <summary>States a case's payoff through the library's public API, with its rates on an index or on none.</summary>
internal sealed class CasePayoff(PayoffTerms terms, string? index)
{
    private double Strike => Need(terms.Strike);

    private double Expiry => Need(terms.Expiry);

    private BondPriceKind PriceKind => terms.Dirty ? BondPriceKind.Dirty : BondPriceKind.Clean;

    // Such a caplet or swaption goes through the short factories that take lists of times.
    private bool IsPlain => index is null && terms is
    {
        Start: null, Floating: null, Notionals: null, AccrualPerYear: null, FixingLag: 0, PaymentLag: 0, Spread: 0,
        Compounded: false,
    };

    public Payoff Payoff() => terms.Kind switch
    {
        "cash" => CashPayment.At(Expiry, Need(terms.Amount)),
        "bondOption" when Is("call", "put") => BondOption.Call(Strike, Expiry, Need(terms.Maturity)),
        "bondOption" => BondOption.Put(Strike, Expiry, Need(terms.Maturity)),
        "couponBondOption" => OptionOnCoupons(),
        "caplet" when !IsPlain => new CasePayoff(terms with { Payments = [Need(terms.Payment)] }, index).Cap(),
        "caplet" when Is("cap", "floor") => CapFloor.Caplet(Strike, Expiry, Need(terms.Payment)),
        "caplet" => CapFloor.Floorlet(Strike, Expiry, Need(terms.Payment)),
        "cap" => Cap(),
        "swap" => Swap(),
        "swaption" when !IsPlain => Swaption.On(Swap(), Expiry),
        "swaption" when Is("payer", "receiver") => Swaption.Payer(Strike, Expiry, Need(terms.Payments)),
        "swaption" => Swaption.Receiver(Strike, Expiry, Need(terms.Payments)),
        "bermudanSwaption" => BermudanSwaption.On(Swap(), Need(terms.Exercises)),
        "cancellableSwap" when Choose(terms.CancelledBy, "holder", "counterparty") =>
            CancellableSwap.ByHolder(Swap(), Need(terms.Exercises)),
        "cancellableSwap" => CancellableSwap.ByCounterparty(Swap(), Need(terms.Exercises)),
        "digital" => Digital(),
        "rangeAccrual" => RangeAccrual.Of(
            Need(terms.Coupon),
            Schedule(),
            Watched(Need(terms.On)),
            Need(terms.Dates),
            terms.Lower?.ToFunction(),
            terms.Upper?.ToFunction()),
        "autocall" => Note(),
        "callableBond" => throw new FormatException("A callable bond takes no barrier."),
        var kind => throw new FormatException($"Unknown payoff '{kind}'."),
    };

    public CouponBond Bond()
    {
        CouponBond bond = CouponBond.Fixed(Need(terms.Coupon), Schedule())
            .WithSettlement(terms.Settlement).WithSpread(terms.Spread);
        bond = terms.Calls is { } calls ? bond.WithCalls(Redemptions(calls)) : bond;
        return terms.Puts is { } puts ? bond.WithPuts(Redemptions(puts)) : bond;
    }

    public WatchedQuantity Watched(WatchedTerms on)
    {
        WatchedQuantity quantity = on.Kind switch
        {
            "bondPrice" => WatchedQuantity.BondPrice(Need(on.Maturity)),
            "shortRate" => WatchedQuantity.ShortRate,
            "simpleRate" => WatchedQuantity.SimpleRate(Need(on.Tenor)),
            "forwardRate" => WatchedQuantity.ForwardRate(Need(on.Start), Need(on.End)),
            "swapRate" when on.Floating is { } floating => InterestRateSwap.Payer(
                0,
                CouponSchedule.Of(Need(on.Start), Need(on.Payments)),
                FloatingRateLeg.Term(CouponSchedule.Of(Need(on.Start), floating))).ParRate,
            "swapRate" => WatchedQuantity.SwapRate(Need(on.Start), Need(on.Payments)),
            "rollingSwapRate" =>
                WatchedQuantity.RollingSwapRate(Need(on.Tenor), Need(on.FixedPeriod), on.FloatingPeriod),
            var kind => throw new FormatException($"Unknown watched quantity '{kind}'."),
        };
        quantity = index is null || on.Kind is "bondPrice" or "shortRate" ? quantity : quantity.WithIndex(index);
        return on.Fixings is { } past ? quantity.WithFixings(past.Times, past.Values) : quantity;
    }

    /// <summary>The payoff's own fixings. Dates, if given, must be all of those from the first date on.</summary>
    public WatchedQuantity OwnFixings(double[]? dates)
    {
        if (dates is not [var first, ..])
        {
            return WatchedQuantity.OwnFixings();
        }

        PayoffTerms leg = terms.Payment is { } only ? terms with { Payments = [only] } : terms;
        double[] fixings =
            [.. Period.Floating(leg).Select(period => period.Fixing).Where(time => !first.IsAfter(time))];
        return fixings.Length == dates.Length && fixings.Zip(dates, Instants.Is).All(same => same)
            ? WatchedQuantity.OwnFixings(first)
            : throw new FormatException("A barrier on fixings must list every fixing from its first date on.");
    }

    // The forms that take a lag refuse a year or more, as a likely count of days.
    private static IEnumerable<double> Shifted(IEnumerable<double> times, double lag) =>
        times.Select(time => time + lag);

    private bool Is(string type, string opposite) => Choose(terms.Type, type, opposite);

    private CouponSchedule Schedule() => Schedule(Need(terms.Payments), terms.Notionals);

    private CouponSchedule Schedule(double[] ends, double[]? notionals)
    {
        var schedule = CouponSchedule.Of(terms.Start ?? Expiry, ends);
        if (terms.AccrualPerYear is { } scale)
        {
            schedule = CouponSchedule.Of(schedule.Start, ends, schedule.Accruals.Select(years => scale * years));
        }

        schedule = notionals is null ? schedule : schedule.WithNotionals(notionals);
        return schedule.WithPaymentTimes(Shifted(ends, terms.PaymentLag));
    }

    private FloatingRateLeg FloatingLeg()
    {
        CouponSchedule schedule = terms.Floating is { } ends ? Schedule(ends, terms.FloatingNotionals) : Schedule();
        FloatingRateLeg leg = terms.Compounded
            ? FloatingRateLeg.Compounded(schedule, index, terms.Spread)
            : FloatingRateLeg.Term(schedule, index, terms.Spread);
        leg = terms.FixingLag == 0 ? leg : leg.WithFixingTimes(Shifted(leg.FixingTimes, -terms.FixingLag));
        leg = terms.Fixings is { } past ? leg.WithFixings(past.Times, past.Values) : leg;
        return terms.Growth is { } growth ? leg.WithGrowth(growth) : leg;
    }

    private CapFloor Cap() =>
        Is("cap", "floor") ? CapFloor.CapOn(Strike, FloatingLeg()) : CapFloor.FloorOn(Strike, FloatingLeg());

    private InterestRateSwap Swap() => Is("payer", "receiver")
        ? InterestRateSwap.Payer(Strike, Schedule(), FloatingLeg())
        : InterestRateSwap.Receiver(Strike, Schedule(), FloatingLeg());

    private CouponBondOption OptionOnCoupons() => (terms.Amounts, Is("call", "put")) switch
    {
        (null, true) => CouponBondOption.CallOn(Bond(), Strike, Expiry, PriceKind),
        (null, false) => CouponBondOption.PutOn(Bond(), Strike, Expiry, PriceKind),
        ({ } amounts, true) => CouponBondOption.Call(Strike, Expiry, Need(terms.Payments), amounts),
        ({ } amounts, false) => CouponBondOption.Put(Strike, Expiry, Need(terms.Payments), amounts),
    };

    private DigitalOption Digital()
    {
        WatchedQuantity on = Watched(Need(terms.On));
        double amount = Need(terms.Amount);
        return (terms.Lower?.At(Expiry), terms.Upper?.At(Expiry)) switch
        {
            ({ } lower, { } upper) => DigitalOption.Between(lower, upper, on, Expiry, terms.Payment, amount),
            ({ } lower, null) => DigitalOption.Above(lower, on, Expiry, terms.Payment, amount),
            (null, { } upper) => DigitalOption.Below(upper, on, Expiry, terms.Payment, amount),
            _ => throw new FormatException("A digital needs a lower or an upper level."),
        };
    }

    private Autocall Note()
    {
        var create = Choose(terms.Type ?? "below", "above", "below") ? Autocall.Above : (NoteFactory)Autocall.Below;
        return create(
            Watched(Need(terms.On)),
            Need(terms.Dates),
            Need(terms.Coupon),
            Need(terms.CouponLevel).ToFunction(),
            Need(terms.CallLevel).ToFunction(),
            terms.FirstCall ?? double.NegativeInfinity,
            terms.Memory,
            notional: 1).WithPaymentTimes(Shifted(Need(terms.Dates), terms.PaymentLag));
    }

    private ExerciseSchedule Redemptions(RedemptionTerms rights) =>
        ExerciseSchedule.AtPrices(rights.Times, rights.Prices, PriceKind)
            .WithNoticeTimes(Shifted(rights.Times, -terms.Notice));

    private delegate Autocall NoteFactory(
        WatchedQuantity on,
        IEnumerable<double> dates,
        double coupon,
        TimeFunction couponLevel,
        TimeFunction callLevel,
        double firstCall,
        bool memory,
        double notional);
}
