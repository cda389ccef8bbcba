using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Turns the tail of a layer's series into an error of value, shares the goal out among layers, and limits the work.</summary>
internal sealed class ErrorBudget(int channels, int stages, int direction, double horizonVariance, Plan plan)
{
    private const double Noise = 3e-15;
    private readonly ArraySegment<double> _storage = Cleared(plan.Arena.Take(2 * channels));
    private readonly double _allowance = plan.Goal / (1.5 * (stages + 3));
    private long _triesLeft = 20_000 + 60L * stages;

    /// <summary>Once the work is spent, every layer is taken as it comes, and its error is reported.</summary>
    public bool IsSpent => _triesLeft <= 0;

    private Span<double> Totals => _storage.AsSpan(0, channels);

    private Span<double> Pending => _storage.AsSpan(channels, channels);

    public double ErrorOf(int channel) => Totals[channel];

    /// <summary>Starts on a new try at a layer.</summary>
    public void Begin()
    {
        plan.Settings.Cancellation.ThrowIfCancellationRequested();
        _triesLeft--;
        Pending.Clear();
    }

    /// <summary>How much a unit absorbed at one point can move the value.</summary>
    public double Influence(Side side, double place, double variance, double laterVariance)
    {
        if (direction > 0)
        {
            return plan.Scale * Math.Exp(plan.Steepness * Math.Abs(place) / Math.Sqrt(laterVariance));
        }

        double root = Math.Sqrt(variance), z = Math.Max(0, -side.Inward() * place / root);
        return 2 * Gaussian.Density(z) / root * (plan.Settings.Derivatives ? Math.Clamp(0.3 * (1 + z * z) * horizonVariance / variance, 1, 300) : 1);
    }

    /// <summary>Books the error of one series, and returns its ratio to the allowance. What is only rounding is booked, but asks for no refinement.</summary>
    public double Book(int channel, ReadOnlySpan<double> series, double influence, double leastInfluence)
    {
        double tail = Chebyshev.NextCoefficient(series), size = Math.Abs(series[0]) + Math.Abs(series[1]) + Math.Abs(series[2]);
        Pending[channel] += tail * influence;
        return tail <= Noise * size && leastInfluence > 1e-3 * influence ? Math.Min(1, tail * influence / _allowance) : tail * influence / _allowance;
    }

    public void Accept()
    {
        for (int channel = 0; channel < channels; channel++)
        {
            Totals[channel] += Pending[channel];
        }
    }

    /// <summary>Records that a feature was left unresolved, which may cost this share of the payoff.</summary>
    public void Concede(double share)
    {
        foreach (ref double total in Totals)
        {
            total += share * plan.Scale;
        }
    }

    private static ArraySegment<double> Cleared(ArraySegment<double> storage)
    {
        storage.AsSpan().Clear();
        return storage;
    }
}
