namespace HullWhite.Barriers.Reference;

/// <summary>A contract's barrier, restated as the deviations of the short rate that do not touch it.</summary>
internal sealed class BarrierInRate(TermSheet sheet)
{
    // A level that no deviation within ±400% reaches is placed there.
    private const double Farthest = 4;

    private readonly BarrierTerms terms = sheet.Barrier;
    private readonly double[]? dates = sheet.Barrier.Dates?.Select(date => date.SnappedTo(sheet.Times)).ToArray();

    /// <summary>
    /// Today, the expiry, and every time between at which something is decided, or the barrier or the model has a kink
    /// or a jump.
    /// </summary>
    public double[] Cuts()
    {
        double[] knots = sheet.Model.Terms.Knots();
        double[] offsets = dates is null ? Quantities.Offsets(terms.On) : [];
        double[] cuts =
        [
            .. knots, .. knots.SelectMany(knot => offsets.Select(offset => knot - offset)), .. sheet.Times,
            .. terms.Lower?.Times ?? [], .. terms.Upper?.Times ?? [], .. terms.Window ?? [], .. dates ?? [],
            sheet.WatchedAfter,
        ];
        return [.. cuts.Where(cut => cut > 0 && cut < sheet.Expiry).Union([0, sheet.Expiry]).Order()];
    }

    /// <summary>The untouched deviations at an instant, which may be a monitoring date.</summary>
    public Interval At(double time) =>
        time.IsAfter(sheet.WatchedAfter) && (dates?.Contains(time) ?? InWindow(time))
            ? Between(time)
            : Interval.Everything;

    /// <summary>
    /// The untouched deviations at a time of a stretch that has no cut inside; at its ends, the limit from within.
    /// </summary>
    public Interval During(double start, double end, double time) =>
        dates is null && start >= sheet.WatchedAfter && InWindow((start + end) / 2)
            ? Between(time <= start ? Math.BitIncrement(start) : Math.Min(time, end))
            : Interval.Everything;

    /// <summary>The past times at which the barrier was touched.</summary>
    public IEnumerable<double> PastTouches()
    {
        var (times, values) = terms.On.Fixings ?? new([], []);
        return times
            .Where((time, i) => values[i] <= terms.Lower?.At(time) || values[i] >= terms.Upper?.At(time))
            .Where(time => dates?.Any(date => date.Is(time)) ?? (terms.Window is not null && InWindow(time)))
            .Concat(terms.TouchedAt is { } declared ? [declared] : []);
    }

    private bool InWindow(double time) => terms.Window is not [double from, double to] || (from <= time && time <= to);

    private Interval Between(double time)
    {
        if (terms is { Lower: null, Upper: null })
        {
            return Interval.Everything;
        }

        Func<double, double> quantity = dates is not null || time == terms.Window?[0]
            ? sheet.Watched.OnDate(sheet.Model, terms.On, time)
            : sheet.Watched(time);

        // Bond prices fall as the short rate rises; every watched rate rises with it.
        bool falls = terms.On.Kind == "bondPrice";
        var (below, above) = falls ? (terms.Upper, terms.Lower) : (terms.Lower, terms.Upper);
        return new(
            below is null ? double.NegativeInfinity : DeviationAt(below),
            above is null ? double.PositiveInfinity : DeviationAt(above));

        double DeviationAt(FunctionTerms function)
        {
            double level = dates is null ? function.At(time) : function.OnDate(time);
            return Bisection.Threshold(x => falls ? quantity(x) < level : quantity(x) > level, -Farthest, Farthest);
        }
    }
}
