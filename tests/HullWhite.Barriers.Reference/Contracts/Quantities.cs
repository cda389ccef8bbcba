namespace HullWhite.Barriers.Reference;

/// <summary>A quantity at a time, as a function of the short rate's deviation then.</summary>
internal delegate Func<double, double> Quantity(double time);

/// <summary>The quantities that a contract can watch, each from its definition.</summary>
internal static class Quantities
{
    public static Quantity Of(ShortRateModel model, WatchedTerms on) => time => on.Kind switch
    {
        _ when time.IsPast() => Fixed(on.Fixings, time),
        "shortRate" => Plus(model.Shift(time)),
        "bondPrice" => model.Bond(time, on.Maturity!.Value).Price,
        "simpleRate" => ParRate(model, time, time, [time + on.Tenor!.Value]),
        "forwardRate" => ParRate(model, time, on.Start!.Value, [on.End!.Value]),
        "swapRate" => ParRate(model, time, on.Start!.Value, on.Payments!, on.Floating),
        "rollingSwapRate" =>
            ParRate(model, time, time, Ends(on, time, on.FixedPeriod), Ends(on, time, on.FloatingPeriod)),
        _ => throw new ArgumentException($"Unknown watched quantity '{on.Kind}'.", nameof(on)),
    };

    /// <summary>
    /// The quantity on a date, or as a window opens. Where the forward curve jumps, the short rate is then the one that
    /// follows.
    /// </summary>
    public static Func<double, double> OnDate(
        this Quantity quantity, ShortRateModel model, WatchedTerms on, double time) =>
        quantity(on.Kind == "shortRate" ? Math.BitIncrement(time.SnappedTo(model.Terms.Curve?.Times ?? [])) : time);

    /// <summary>The rate of the period that fixes at each time.</summary>
    public static Quantity OwnFixings(ShortRateModel model, Period[] periods, FixingTerms? fixings) => time =>
    {
        Period period = periods.First(period => period.Fixing.Is(time));
        if (time.IsPast())
        {
            return Fixed(fixings, time);
        }

        Bond growth = period.Growth(model, Math.Max(time, 0));
        return x => (growth.Price(x) - 1) / period.Accrual;
    };

    /// <summary>The last maturity that the quantity needs if it is watched up to a time.</summary>
    public static double Horizon(WatchedTerms? on, double time) =>
        ((double[])[time + (on?.Tenor ?? 0), on?.Maturity ?? 0, on?.End ?? 0, .. on?.Payments ?? []]).Max();

    /// <summary>How far ahead lie the bonds of a rolling rate.</summary>
    public static double[] Offsets(WatchedTerms on) => on.Kind switch
    {
        "simpleRate" => [on.Tenor!.Value],
        "rollingSwapRate" => Ends(on, 0, on.FloatingPeriod).Union(Ends(on, 0, on.FixedPeriod)).ToArray(),
        _ => [],
    };

    private static Func<double, double> Plus(double shift) => x => shift + x;

    private static Func<double, double> Fixed(FixingTerms? fixings, double time)
    {
        double value = fixings.At(time) ?? throw new ArgumentException($"No fixing at {time}.", nameof(fixings));
        return _ => value;
    }

    private static double[] Ends(WatchedTerms on, double start, double? period)
    {
        double length = period ?? on.FixedPeriod!.Value;
        return [.. Enumerable.Range(1, (int)Math.Round(on.Tenor!.Value / length)).Select(i => start + i * length)];
    }

    private static Func<double, double> ParRate(
        ShortRateModel model, double time, double start, double[] payments, double[]? floating = null)
    {
        Func<double, double> annuity =
            Bond.Sum(Period.Plain(start, payments).Select(period => period.Accrual * model.Bond(time, period.End)));
        Func<double, double> coupons = Bond.Sum(
            from period in Period.Plain(start, floating ?? payments)
            let end = model.Bond(time, period.End)
            from holding in new[] { period.Growth(model, time) * end, -1 * end }
            select holding);
        return x => coupons(x) / annuity(x);
    }
}
