using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;
using static HullWhite.Barriers.Numerics.PowerSeries;

namespace HullWhite.Barriers;

/// <summary>
/// The model's integrals on one interval, as power series in the share z of it. The series come from the differential
/// equations by recurrence, so one method serves every kind of parameter, and κ = 0 is no special case. They stand for
/// the paper's A and B of section 1.1 and its coefficients of section 2.1.
/// </summary>
internal sealed class ModelCell
{
    /// <summary>A limit on the series of a parameter. A cell that needs more is halved.</summary>
    public const int MostInputTerms = 24;

    private readonly ModelPoint _first;
    private readonly ModelPoint _last;
    private readonly Terms[] _series;
    private readonly double _perYear;
    private readonly double _perSquareDecay;

    // The variance of r and the forward rate at the end, for a model given by its parameters.
    private readonly (double RateVariance, double Forward) _endRates;

    private CellShifts? _shifts;

    private ModelCell(in ModelPoint first, double end, Terms[] series, (double, double) endRates)
    {
        _first = first;
        _series = series;
        _perYear = Math.Min(1 / (end - first.Time), double.MaxValue);
        _perSquareDecay = 1 / (first.Decay * first.Decay);
        _endRates = endRates;
        _last = At(end) with { Cell = first.Cell + 1 };
        WholeDuration = first.Decay * ValueAt(1).Duration;
    }

    public double Start => _first.Time;

    public double End => _last.Time;

    /// <summary>∫E over the cell.</summary>
    public double WholeDuration { get; }

    /// <summary>
    /// Solves e′ = −κe and g′ = 2κg, so that g = 1/e². The variance is the integral of σ²g by itself, so that it stands
    /// exactly still where σ is zero. An empty <paramref name="level"/> leaves out the forward rate. Returns null if
    /// the series do not converge on so long a cell.
    /// </summary>
    public static ModelCell? Create(
        ModelCell? previous,
        double end,
        double initialRate,
        ReadOnlySpan<double> reversion,
        ReadOnlySpan<double> volatility,
        ReadOnlySpan<double> level)
    {
        ModelPoint first = previous?._last ?? new ModelPoint(0, 0, 1, 0, 0, 0);
        double width = end - first.Time;
        Span<double> scratch = stackalloc double[6 * MostTerms];
        Span<double> decay = scratch[..MostTerms], growth = scratch.Slice(MostTerms, MostTerms);
        Span<double> squared = scratch.Slice(2 * MostTerms, MostTerms);
        Span<double> weighted = scratch.Slice(3 * MostTerms, MostTerms);
        Span<double> rateVariance = scratch.Slice(4 * MostTerms, MostTerms);
        Span<double> forward = scratch.Slice(5 * MostTerms, MostTerms);
        squared = Multiply(volatility, volatility, squared);
        decay = Solve(1, [], reversion, width, width, decay);
        growth = Solve(1, [], reversion, width, -2 * width, growth);
        weighted = Multiply(squared, growth, weighted);
        (double RateVariance, double Forward) rates = previous?._endRates ?? (0, initialRate);
        forward = level.IsEmpty ? [] : Forward(ref rates, reversion, squared, level, width, rateVariance, forward);
        int count = Math.Max(Math.Max(decay.Length, weighted.Length), forward.Length);
        if (Math.Max(count, growth.Length) == MostTerms)
        {
            return null;
        }

        var series = new Terms[count + 1];
        series[0] = new Terms(1, 0, 0, 0);
        for (int n = 0; n < count; n++)
        {
            double step = width * Inverses[n + 1];
            series[n + 1] = new Terms(
                Coefficient(decay, n + 1),
                step * Coefficient(decay, n),
                step * Coefficient(weighted, n),
                step * Coefficient(forward, n));
        }

        return new ModelCell(first, end, series, rates);
    }

    public ModelPoint At(double time)
    {
        Terms sums = ValueAt((time - Start) * _perYear);
        return new ModelPoint(
            time,
            _first.LogDiscount - sums.Forward,
            _first.Decay * sums.Decay,
            _first.Duration + sums.Duration * _first.Decay,
            _first.Variance + sums.Variance * _perSquareDecay,
            _first.Cell);
    }

    /// <summary>The same in each lane, to the last bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At(Vector<double> times, ref ModelLanes lanes)
    {
        Terms[] series = _series;
        Vector<double> z = (times - Vector.Create(Start)) * _perYear;
        Vector<double> decay = default, duration = default, variance = default, forward = default;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            decay = Lanes.Fma(decay, z, series[k].Decay);
            duration = Lanes.Fma(duration, z, series[k].Duration);
            variance = Lanes.Fma(variance, z, series[k].Variance);
            forward = Lanes.Fma(forward, z, series[k].Forward);
        }

        lanes.Time = times;
        lanes.LogDiscount = Vector.Create(_first.LogDiscount) - forward;
        lanes.Decay = decay * _first.Decay;
        lanes.Duration = Vector.Create(_first.Duration) + duration * _first.Decay;
        lanes.Variance = Vector.Create(_first.Variance) + variance * _perSquareDecay;
    }

    /// <summary>They are made when first asked for. Two threads may each make them, and get the same numbers.</summary>
    public CellShifts ShiftsUnder(ModelParameters parameters) => _shifts ??= new CellShifts(parameters, _first, End);

    /// <summary>∫E between two times in the cell, without cancellation.</summary>
    public double Duration(double from, double to) => _first.Decay * (to - from) * MeanRates(from, to).Duration;

    /// <summary>The forward rate of a model given by its parameters.</summary>
    public double Forward(double time) => MeanRates(time, time).Forward;

    /// <summary>
    /// Solves V′ = σ² − 2κV for the variance of r, and f′ = κ(θ − f) − V for the forward rate, and moves both to the
    /// end.
    /// </summary>
    private static Span<double> Forward(
        ref (double RateVariance, double Forward) rates,
        ReadOnlySpan<double> reversion,
        ReadOnlySpan<double> squared,
        ReadOnlySpan<double> level,
        double width,
        Span<double> rateVariance,
        Span<double> forward)
    {
        Span<double> source = stackalloc double[MostTerms];
        rateVariance = Solve(rates.RateVariance, squared, reversion, width, 2 * width, rateVariance);
        int count = Math.Max(Multiply(reversion, level, source).Length, rateVariance.Length);
        for (int n = 0; n < rateVariance.Length; n++)
        {
            source[n] -= rateVariance[n];
        }

        Span<double> series = Solve(rates.Forward, source[..count], reversion, width, width, forward);
        rates = (Horner.Value(rateVariance, 1), Horner.Value(series, 1));
        return series;
    }

    private Terms ValueAt(double z)
    {
        double decay = 0, duration = 0, variance = 0, forward = 0;
        for (int k = _series.Length - 1; k >= 0; k--)
        {
            decay = double.MultiplyAddEstimate(decay, z, _series[k].Decay);
            duration = double.MultiplyAddEstimate(duration, z, _series[k].Duration);
            variance = double.MultiplyAddEstimate(variance, z, _series[k].Variance);
            forward = double.MultiplyAddEstimate(forward, z, _series[k].Forward);
        }

        return new Terms(decay, duration, variance, forward);
    }

    /// <summary>The divided differences of two of the integrals.</summary>
    private (double Duration, double Forward) MeanRates(double from, double to)
    {
        double a = (from - Start) * _perYear, b = (to - Start) * _perYear;
        (double Duration, double Forward) quotient = default, slope = default;
        for (int k = _series.Length - 1; k > 0; k--)
        {
            quotient = (quotient.Duration * a + _series[k].Duration, quotient.Forward * a + _series[k].Forward);
            slope = (slope.Duration * b + quotient.Duration, slope.Forward * b + quotient.Forward);
        }

        return (slope.Duration * _perYear, slope.Forward * _perYear);
    }

    /// <summary>
    /// One power's coefficient in four series, each from the start of the cell: e = exp(−∫κ), ∫e, ∫(σ/e)² and ∫f.
    /// </summary>
    private readonly record struct Terms(double Decay, double Duration, double Variance, double Forward);
}
