using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Fits the field across x at one clock by Chebyshev series, halving their intervals until the budget is met.</summary>
internal readonly record struct SheetSampler(Field Field, ErrorBudget Budget, Edges Edges, Plan Plan)
{
    // Samples at extreme points integrate like the Clenshaw-Curtis rule, far better than they interpolate.
    private const double TailShare = 0.03;

    /// <summary>Adds sheets, none wider than <paramref name="widest"/>, that hold the field between two places at one clock. For <paramref name="until"/> see <see cref="Targets.Until"/>.</summary>
    public void Cover(Side side, double clock, double until, double from, double to, double widest, List<Layer> sheets)
    {
        // An edge that is narrow beside the zone becomes the end of a sheet, where the samples crowd.
        foreach (Edges.Edge edge in Edges.All)
        {
            double margin = 1e-3 * (to - from);
            if (to - from > 20 * Math.Sqrt(edge.AgeAt(clock)) && edge.Place > from + margin && edge.Place < to - margin)
            {
                Cover(side, clock, until, from, edge.Place, widest, sheets);
                Cover(side, clock, until, edge.Place, to, widest, sheets);
                return;
            }
        }

        if (Plan.Judge(to - from > widest ? 2 : 0) > 1 || !TryAddSheet(side, clock, until, from, to, sheets))
        {
            Cover(side, clock, until, from, 0.5 * (from + to), widest, sheets);
            Cover(side, clock, until, 0.5 * (from + to), to, widest, sheets);
        }
    }

    private bool TryAddSheet(Side side, double clock, double until, double from, double to, List<Layer> sheets)
    {
        const int Points = Chebyshev.MaxPoints;
        Budget.Begin(Field.History.GatheredPoints);
        int stride = Lanes.Padded(Points);
        Span<double> places = stackalloc double[stride], zeros = stackalloc double[stride], ones = stackalloc double[stride];
        ones.Fill(1);
        places.Fill(to);
        double variance = Math.Abs(clock), most = 0, least = double.PositiveInfinity, excess = 0;
        for (int j = 0; j < Points; j++)
        {
            places[j] = j < Points - 1 ? from + (to - from) * Chebyshev.Fine.Nodes[j] : to;
            double influence = TailShare * Budget.Influence(side, places[j], variance);
            (least, most) = (Math.Min(least, influence), Math.Max(most, influence));
        }

        ArraySegment<double> values = Plan.Arena.Take(Field.Channels * stride);
        Field.Evaluate(new Targets(clock, zeros, places) { Until = until }, ones, zeros, Points, stride, values);
        for (int channel = 0; channel < Field.Channels; channel++)
        {
            Span<double> series = values.AsSpan(channel * Points, Points);
            Chebyshev.Fine.Fit(values.AsSpan(channel * stride, Points), series);
            foreach (ref double coefficient in series)
            {
                coefficient *= to - from;
            }

            excess = Math.Max(excess, Budget.Book(channel, series, most, least));
        }

        if (Plan.Judge(excess) > 1 && !Budget.IsSpent && to - from > 1e-12 * Math.Sqrt(variance))
        {
            return false;
        }

        Budget.Accept();
        sheets.Add(new SheetLayer(side, clock, from, to, values));
        return true;
    }
}
