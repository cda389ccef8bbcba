namespace HullWhite.Barriers.Reference;

/// <summary>Lays nodes across the untouched deviations, dense beside each barrier, so that they move with it.</summary>
internal sealed class MovingGrid
{
    private const double StandardDeviations = 7;

    // Keeps the grid from collapsing when there is no volatility.
    private const double LeastReach = 1e-4;

    private readonly int cells;
    private readonly double reach;

    public MovingGrid(ShortRateModel model, double[] cuts, int cells)
    {
        this.cells = cells;
        double expiry = cuts[^1];
        reach = Enumerable.Range(1, 16).Select(i => expiry * i / 16).Concat(cuts)
            .Max(
                time => LeastReach + StandardDeviations * Math.Sqrt(model.Variance(time)) + Math.Abs(
                    model.ForwardMean(time, expiry)));
    }

    public double[] Nodes(Interval untouched)
    {
        // A barrier that has swept past every likely rate leaves a sliver of grid, which no path reaches.
        double low = Math.Clamp(untouched.Low, -reach, 0.9 * reach);
        double high = Math.Clamp(untouched.High, -0.9 * reach, reach);
        var (halfWaves, strength) = (double.IsFinite(untouched.Low), double.IsFinite(untouched.High)) switch
        {
            (true, false) => (1, -0.7),
            (false, true) => (1, 0.7),
            (true, true) => (2, -0.4),
            (false, false) => (2, 0.6),
        };
        var nodes = new double[cells + 1];
        for (int i = 0; i <= cells; i++)
        {
            double even = (double)i / cells;
            nodes[i] = low + (high - low) * (even + strength * double.SinPi(halfWaves * even) / (halfWaves * Math.PI));
        }

        return nodes;
    }
}
