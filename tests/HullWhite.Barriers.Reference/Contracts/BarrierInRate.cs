namespace HullWhite.Barriers.Reference;

/// <summary>A trade's barrier, restated as the deviations of the short rate that do not touch it.</summary>
internal sealed class BarrierInRate(ShortRateModel model, BarrierTerms terms, double expiry)
{
    // A level that no deviation within ±400% reaches is placed there.
    private const double Farthest = 4;

    /// <summary>Today, the expiry, and every time between at which the barrier or the model has a kink or a jump.</summary>
    public double[] Cuts()
    {
        double[] knots = model.Terms.Knots();
        double[] cuts =
        [
            .. knots, .. knots.Select(knot => knot - (terms.On.Tenor ?? 0)),
            .. terms.Lower?.Times ?? [], .. terms.Upper?.Times ?? [], .. terms.Window ?? [], .. terms.Dates ?? [],
        ];
        return [.. cuts.Where(cut => cut > 0 && cut < expiry).Union([0, expiry]).Order()];
    }

    /// <summary>The untouched deviations at an instant, which may be a monitoring date.</summary>
    public Interval At(double time) => terms.Dates?.Contains(time) ?? InWindow(time) ? Between(time) : Interval.Everything;

    /// <summary>The untouched deviations at a time of a stretch that has no cut inside; at its ends, the limit from within.</summary>
    public Interval During(double start, double end, double time) =>
        terms.Dates is null && InWindow((start + end) / 2) ? Between(time <= start ? Math.BitIncrement(start) : Math.Min(time, end)) : Interval.Everything;

    private bool InWindow(double time) => terms.Window is not [double from, double to] || (from <= time && time <= to);

    private Interval Between(double time)
    {
        // Bond prices fall as the short rate rises; every watched rate rises with it.
        var (below, above) = terms.On.Kind == "bondPrice" ? (terms.Upper, terms.Lower) : (terms.Lower, terms.Upper);
        return new(
            below is null ? double.NegativeInfinity : DeviationAtLevel(time, below.At(time)),
            above is null ? double.PositiveInfinity : DeviationAtLevel(time, above.At(time)));
    }

    private double DeviationAtLevel(double time, double level)
    {
        WatchedTerms on = terms.On;
        if (on.Kind == "shortRate")
        {
            // On a date, or as a window opens, the rate is the one that follows a jump of the forward curve.
            return level - model.Shift(terms.Dates is not null || time == terms.Window?[0] ? Math.BitIncrement(time) : time);
        }

        // A trade struck at the level is worth nothing on the barrier, and more at higher short rates.
        Flow[] trade = on.Kind switch
        {
            "bondPrice" => [new(time, level), new(on.Maturity!.Value, -1)],
            "simpleRate" => Flow.PayerSwap(time, [time + on.Tenor!.Value], level),
            "forwardRate" => Flow.PayerSwap(on.Start!.Value, [on.End!.Value], level),
            "swapRate" => Flow.PayerSwap(on.Start!.Value, on.Payments!, level),
            _ => throw new ArgumentException($"Unknown watched quantity '{on.Kind}'."),
        };
        Func<double, double> worth = Flow.Worth(trade, model, time);
        return Bisection.Threshold(deviation => worth(deviation) > 0, -Farthest, Farthest);
    }
}
