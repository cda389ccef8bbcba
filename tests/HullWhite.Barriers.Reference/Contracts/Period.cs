namespace HullWhite.Barriers.Reference;

/// <summary>One period of a leg.</summary>
internal sealed record Period(double Start, double End, double Accrual, double Fixing, double Paid, double Notional = 1)
{
    /// <summary>Consecutive periods that fix as they start and pay as they end.</summary>
    public static Period[] Plain(double start, IEnumerable<double> ends) =>
        [.. ends.Prepend(start).Zip(ends, (from, to) => new Period(from, to, to - from, from, to))];

    /// <summary>The periods of a cap, a bond or a swap's fixed leg.</summary>
    public static Period[] Of(PayoffTerms terms) => Of(terms, terms.Payments!, terms.Notionals);

    public static Period[] Floating(PayoffTerms terms) =>
        terms.Floating is { } ends ? Of(terms, ends, terms.FloatingNotionals) : Of(terms);

    /// <summary>1 + accrual · rate, as it is projected at a time up to the start.</summary>
    public Bond Growth(ShortRateModel model, double time) =>
        model.Basis(Start, End) * (model.Bond(time, Math.Max(time, Start)) / model.Bond(time, End));

    private static Period[] Of(PayoffTerms terms, double[] ends, double[]? notionals) =>
    [
        .. Plain(terms.Start ?? terms.Expiry, ends).Select((period, i) => period with
        {
            Accrual = period.Accrual * (terms.AccrualPerYear ?? 1),
            Fixing = period.Start - terms.FixingLag,
            Paid = period.End + terms.PaymentLag,
            Notional = notionals?[i] ?? 1,
        }),
    ];
}
