using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Turns the tail of a layer's series into an error of value, shares the goal out among layers, and limits the work.</summary>
internal sealed class ErrorBudget(int channels, int stages, int direction, double horizonVariance, Plan plan)
{
    private const double Noise = 3e-15;
    private readonly ArraySegment<double> _storage = Cleared(plan.Arena.Take(3 * channels));

    // Plain elimination never merges old layers, so there the points grow with the stages even when all is well.
    private readonly int _pointsPerTry = 500 + (plan.Settings.Solver == VolterraSolver.Elimination ? 10 * stages : 0);
    private double _allowance = AllowanceAfter(0, stages, plan);

    /// <summary>The work so far, in tries at a layer with a short history.</summary>
    public long Work { get; private set; }

    /// <summary>Once the work is spent, every layer is taken as it comes, and its error is reported.</summary>
    public bool IsSpent => Work >= 30_000 + 100L * stages;

    private Span<double> Totals => _storage.AsSpan(0, channels);

    private Span<double> Pending => _storage.AsSpan(channels, channels);

    private Span<double> Largest => _storage.AsSpan(2 * channels, channels);

    public double ErrorOf(int channel) => Totals[channel];

    /// <summary>Starts on a new try at a layer. It costs more when the history needs many points.</summary>
    public void Begin(int points)
    {
        plan.Settings.Cancellation.ThrowIfCancellationRequested();

        // Once the goal is out of sight, a refusal should come soon.
        Work += (1 + points / _pointsPerTry) * (Totals[0] > 1000 * plan.Goal && plan.Settings.Grid is null ? 20 : 1);
        Pending.Clear();
    }

    /// <summary>How much a unit absorbed at one point can move the value.</summary>
    public double Influence(Side side, double place, double variance)
    {
        if (direction > 0)
        {
            return plan.Scale * Math.Exp(plan.Steepness * Math.Min(Math.Abs(place) / Math.Sqrt(variance), Plan.Farthest));
        }

        double root = Math.Sqrt(variance), z = Math.Max(0, -side.Inward() * place / root);
        return 2 * Gaussian.Density(z) / root * (plan.Settings.Derivatives ? Math.Clamp(0.3 * (1 + z * z) * horizonVariance / variance, 1, 300) : 1);
    }

    /// <summary>
    /// How much a unit in the tail of a panel's series can move the value, and the least influence on the panel. The tail oscillates,
    /// so little of it survives the integral, unless the influence is gathered round one node or at an end,
    /// where every basis function is ±1.
    /// </summary>
    public (double Total, double Least) Influence(in Panel panel, int block)
    {
        Side side = panel.Segment.ActiveSides[block];
        ReadOnlySpan<double> places = panel.Run(panel.Places, block), wall = panel.Segment.Wall(side), weights = panel.Scheme.NodeRule.Weights;
        double mean = 0, peak = 0, least = double.PositiveInfinity;
        for (int i = 0; i < places.Length; i++)
        {
            double variance = Math.Max(direction * (panel.StartClock + panel.Offsets[i]), 1e-15 * Math.Abs(panel.StartClock));
            double influence = Influence(side, places[i], variance);
            bool isEnd = i == 0 || i == places.Length - 1;
            if (isEnd)
            {
                influence = Math.Max(influence, Influence(side, Horner.Value(wall, i == 0 ? panel.Map.Start : panel.Map.End), variance));
            }

            (mean, peak, least) = (mean + weights[i] * influence, Math.Max(peak, (isEnd ? 4 : 1) * weights[i] * influence), Math.Min(least, influence));
        }

        // Two walls pass an error to and fro, about once in the time that it takes to cross between them.
        double width = panel.Height > panel.Scheme.Stride ? Math.Min(panel.Places[panel.Scheme.Stride] - panel.Places[0], panel.Places[^1] - panel.Places[panel.Scheme.Stride - 1]) : double.PositiveInfinity;
        double echoes = 1 + 3 * panel.Offsets[^1] / width / width;
        return (echoes * Math.Max(0.1 * mean, 0.8 * peak), 0.1 * echoes * least);
    }

    /// <summary>Books the error of one series, and returns its ratio to the allowance. What is only rounding is booked, but asks for no refinement.</summary>
    /// <remarks><paramref name="noise"/> is the rounding in the series beyond that of its arithmetic, as a share of its size.</remarks>
    public double Book(int channel, ReadOnlySpan<double> series, double influence, double leastInfluence, double noise = 0)
    {
        // A density's coefficients can fall fast at first and then slowly, which a short series does not yet show.
        double latest = Math.Sqrt(Chebyshev.Tail(series) / Chebyshev.Tail(series[..^2]));
        double tail = Chebyshev.NextCoefficient(series, leastDecay: Math.Clamp(latest > 0 ? latest : 0, series.Length <= 8 ? 0.4 : 0.2, 1));
        double size = Math.Abs(series[0]) + Math.Abs(series[1]) + Math.Abs(series[2]);

        // A series that has barely converged hides a feature near one end, whose error does not oscillate away.
        double error = tail == 0 ? 0 : tail * influence * (1 + Math.Min(9, 2000 * Math.Sqrt(tail / size)));
        Pending[channel] += error;

        // The further channels of a forward march are derivatives: huge at first, and later what is left when those early values cancel.
        double rounding = (Noise + noise) * (direction > 0 && channel > 0 ? 3 * (Largest[channel] = Math.Max(Largest[channel], size)) : size);
        return tail <= rounding && leastInfluence > 1e-3 * influence ? Math.Min(1, error / _allowance) : error / _allowance;
    }

    public void Accept()
    {
        double spent = 0;
        for (int channel = 0; channel < channels; channel++)
        {
            spent = Math.Max(spent, Totals[channel] += Pending[channel]);
        }

        _allowance = AllowanceAfter(spent, stages, plan);
    }

    /// <summary>Records that a feature of this width was left unresolved at the start of a panel. It may cost the mass that lies on it.</summary>
    public void Concede(in Panel panel, double width)
    {
        double root = Math.Sqrt(Math.Abs(panel.StartClock)), nearest = Math.Min(Math.Abs(panel.Places[0]), Math.Abs(panel.Places[^1]));
        double share = root > 0 ? Math.Min(1, width / root * Gaussian.Density(Math.Max(0, nearest / root - plan.Steepness))) : 1;
        foreach (ref double total in Totals)
        {
            total += share * plan.Scale;
        }
    }

    /// <summary>Each layer may take a share of what is left, so the total stays within the goal however many there are.</summary>
    private static double AllowanceAfter(double spent, int stages, Plan plan) =>
        Math.Max(Math.Max(0.7 * plan.Goal - spent, 0.1 * plan.Goal) / Math.Max(stages, 2), 1e-15 * plan.Scale);

    private static ArraySegment<double> Cleared(ArraySegment<double> storage)
    {
        storage.AsSpan().Clear();
        return storage;
    }
}
