using System.Numerics;
using HullWhite.Barriers.Numerics;
using static HullWhite.Barriers.Numerics.PowerSeries;

namespace HullWhite.Barriers;

/// <summary>How the model's integrals from the start of a cell move with its parameters.</summary>
/// <param name="ByVolatility">v by a unit shift of σ on the cell.</param>
/// <param name="ByRamp">v by a shift of σ that rises from 0 to 1 over the cell.</param>
/// <param name="ByReversion">v by a parallel shift of κ, which multiplies E by exp(−shift·t): 2∫t dv.</param>
/// <param name="Duration">H by the same shift: −∫t·E.</param>
internal readonly record struct Shifts(double ByVolatility, double ByRamp, double ByReversion, double Duration);

/// <summary>The <see cref="Shifts"/> of one cell, as power series in the share z of it.</summary>
internal sealed class CellShifts
{
    private readonly Shifts[] _series;

    public CellShifts(ModelParameters parameters, in ModelPoint first, double end)
    {
        Start = first.Time;
        End = end;
        Index = first.Cell;
        double width = end - Start, perSquareDecay = 2 * width / (first.Decay * first.Decay);
        Span<double> kappa = stackalloc double[ModelCell.MostInputTerms], sigma = stackalloc double[kappa.Length];
        kappa = kappa[..parameters.ExpandReversion(Start, end, kappa)];
        sigma = sigma[..parameters.ExpandVolatility(Start, end, sigma)];
        Span<double> decay = Solve(1, [], kappa, width, width, stackalloc double[MostTerms]);
        Span<double> growth = Solve(1, [], kappa, width, -2 * width, stackalloc double[MostTerms]);
        Span<double> once = Multiply(sigma, growth, stackalloc double[MostTerms]);
        Span<double> twice = Multiply(sigma, once, stackalloc double[MostTerms]);
        _series = new Shifts[Math.Max(decay.Length, Math.Max(once.Length, twice.Length)) + 2];
        for (int n = 0; n + 1 < _series.Length; n++)
        {
            double step = perSquareDecay * Inverses[n + 1];
            _series[n + 1] = new Shifts(
                step * Coefficient(once, n),
                step * Coefficient(once, n - 1),
                step * (Start * Coefficient(twice, n) + width * Coefficient(twice, n - 1)),
                -width * first.Decay * Inverses[n + 1]
                    * (Start * Coefficient(decay, n) + width * Coefficient(decay, n - 1)));
        }

        Whole = Sum(Vector.Create(end), Lanes.Alone(1), Lanes.Alone(1));
    }

    public double Start { get; }

    public double End { get; }

    public int Index { get; }

    /// <summary>The shifts at the end of the cell.</summary>
    public Shifts Whole { get; }

    /// <summary>The weighted sum of the shifts at times in the cell.</summary>
    public Shifts Sum(Vector<double> times, Vector<double> byVariance, Vector<double> byDuration)
    {
        Vector<double> z = (times - Vector.Create(Start)) / (End - Start);
        Vector<double> volatility = default, ramp = default, reversion = default, duration = default;
        for (int k = _series.Length - 1; k >= 0; k--)
        {
            volatility = Lanes.Fma(volatility, z, _series[k].ByVolatility);
            ramp = Lanes.Fma(ramp, z, _series[k].ByRamp);
            reversion = Lanes.Fma(reversion, z, _series[k].ByReversion);
            duration = Lanes.Fma(duration, z, _series[k].Duration);
        }

        return new Shifts(
            Vector.Dot(volatility, byVariance),
            Vector.Dot(ramp, byVariance),
            Vector.Dot(reversion, byVariance),
            Vector.Dot(duration, byDuration));
    }
}
