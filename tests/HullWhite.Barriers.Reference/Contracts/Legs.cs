namespace HullWhite.Barriers.Reference;

/// <summary>The contracts that are made of a floating leg, with a fixed leg or a strike.</summary>
internal sealed class Legs(ShortRateModel model, PayoffTerms terms)
{
    private readonly Period[] floating = Period.Floating(terms);
    private readonly double strike = terms.Strike!.Value;

    // +1 if the holder gains from high rates.
    private readonly int sign = terms.Type switch
    {
        "payer" or "cap" => 1,
        "receiver" or "floor" => -1,
        _ => throw new ArgumentException($"Unknown type '{terms.Type}'.", nameof(terms)),
    };

    public IEnumerable<Decision> Caplets() =>
        floating.Select(period => FloatingCoupon(period, strike, isOptional: true));

    /// <summary>A fixed coupon is decided with the floating one that starts with it, or else at its start.</summary>
    public IEnumerable<Decision> Swap() =>
    [
        .. floating.Select(period => FloatingCoupon(period, 0, isOptional: false)),
        .. from period in Period.Of(terms)
           let decided = floating.FirstOrDefault(other => other.Start.Is(period.Start))?.Fixing ?? period.Start
           let amount = new Outcome(FixedAmount(period))
           select IsDue(period) ? new Coupon(model, decided, period.Paid, _ => amount) : Gone(decided),
    ];

    public Decision Swaption()
    {
        Func<double, double> swap = Entered(terms.Expiry);
        return new Coupon(model, terms.Expiry, terms.Expiry, x => Outcome.IfPositive(swap(x)));
    }

    public IEnumerable<Decision> Bermudan() =>
        from time in terms.Exercises
        where !time.IsPast()
        select new Right(time, IsHolders: true, Entered(time));

    /// <summary>Notice comes no later than the fixing of what it cancels, so it gives up all not yet decided.</summary>
    public IEnumerable<Decision> CancellableSwap()
    {
        Decision[] coupons = [.. Swap()];
        IEnumerable<Decision> rights =
            from time in terms.Exercises
            where !time.IsPast()
            let decided = time.SnappedTo(coupons.Select(coupon => coupon.Time))
            select new Right(decided, terms.CancelledBy == "holder", _ => 0);
        return rights.Concat(coupons);
    }

    private static bool IsDue(Period period) => period.Paid.IsAfter(0);

    // A period that has been paid still parts the watch of those that have a barrier each.
    private Coupon Gone(double decided) => new(model, decided, 0, _ => new(0));

    private double FixedAmount(Period period) => -sign * period.Notional * period.Accrual * strike;

    /// <summary>The worth at a time of the periods of both legs that start then or later.</summary>
    private Func<double, double> Entered(double time) => Bond.Sum(
    [
        .. from period in Period.Of(terms)
           where !time.IsAfter(period.Start)
           select FixedAmount(period) * model.Bond(time, period.Paid),
        .. from period in floating
           where !time.IsAfter(period.Start)
           let rest = (period.Accrual * terms.Spread - 1) * model.Bond(time, period.Paid)
           from holding in new[] { PaidGrowth(period, time), rest }
           select sign * period.Notional * holding,
    ]);

    /// <summary>The worth at a time of 1 + accrual · rate, paid when the period pays.</summary>
    private Bond PaidGrowth(Period period, double time)
    {
        double fixing = Math.Max(time, period.Fixing);

        // Compounding undoes the discounting over the period itself.
        Bond atFixing = terms.Compounded
            ? model.Basis(period.Start, period.End)
                * model.Between(fixing, period.End).Mean(model.Bond(period.End, period.Paid))
            : period.Growth(model, fixing) * model.Bond(fixing, period.Paid);
        return model.Between(time, fixing).Discounted(atFixing);
    }

    private Decision FloatingCoupon(Period period, double level, bool isOptional)
    {
        if (!IsDue(period))
        {
            return Gone(period.Fixing);
        }

        var amount = new GrowthPayoff(period.Notional, sign, 1 + period.Accrual * (level - terms.Spread), isOptional);
        if (terms.Compounded && period.End.IsAfter(0))
        {
            return new CompoundedCoupon(model, period, period.Start.IsPast() ? terms.Growth!.Value : 1, amount);
        }

        Func<double, double> rate = Quantities.OwnFixings(model, [period], terms.Fixings)(period.Fixing);
        return new Coupon(model, period.Fixing, period.Paid, x => amount.At(1 + period.Accrual * rate(x)));
    }
}
