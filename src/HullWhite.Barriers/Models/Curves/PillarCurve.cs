using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// A curve through pillars. Under every interpolation −ln P is a cubic on each interval, and linear in at most four
/// neighbouring zero rates.
/// </summary>
internal sealed class PillarCurve : DiscountCurve
{
    public const int CubicTerms = 4;
    private const int PillarsPerCubic = 4;
    private readonly double[] _times;
    private readonly double[] _rates;
    private readonly CurveInterpolation _interpolation;

    // Time 0 and the pillars. Interval j starts at node j, and the last has no end.
    private readonly double[] _nodes;
    private readonly double[] _cubics;
    private double[][]? _combs;

    public PillarCurve(double[] times, double[] rates, CurveInterpolation interpolation)
    {
        _times = times;
        _rates = rates;
        _interpolation = interpolation;
        _nodes = times[0] == 0 ? times : [0, .. times];
        _cubics = Cubics(rates);
    }

    public ReadOnlySpan<double> Times => _times;

    public override IReadOnlyList<double> PillarTimes => Array.AsReadOnly(_times);

    public override IReadOnlyList<double> ZeroRates => Array.AsReadOnly(_rates);

    public override CurveInterpolation? Interpolation => _interpolation;

    internal override double InitialForwardSlope => 2 * _cubics[2];

    internal override PillarCurve Buckets => this;

    private int Added => _nodes.Length - _times.Length;

    internal override string Describe() => _rates is [var rate]
        ? $"a flat zero rate of {Text.Of(rate)}"
        : $"zero rates {Text.Of(_rates)} at {Text.Of(_times)}, {_interpolation}";

    internal override DiscountCurve Bumped(int pillar, double size) => WithRateBumped(pillar, size);

    public PillarCurve WithRateBumped(int pillar, double size) =>
        new(_times, [.. _rates.Select((rate, i) => i == pillar ? rate + size : rate)], _interpolation);

    /// <summary>The interval that holds a time, and where it starts.</summary>
    public (int Index, double Start) IntervalOf(double time, bool after)
    {
        int interval = Math.Max(0, Search.CountBefore(_nodes, after ? Math.BitIncrement(time) : time) - 1);
        return (interval, _nodes[interval]);
    }

    /// <summary>Turns derivatives by the coefficients of the cubics into those by the zero rates.</summary>
    public double[] ByPillar(ReadOnlySpan<double> byCubic)
    {
        // Comb c has rate 1 at every fourth pillar from c, and only one of those pillars reaches any interval.
        double[] Comb(int comb) => Cubics([.. _rates.Select((_, i) => i % PillarsPerCubic == comb ? 1.0 : 0)]);
        double[][] combs = _combs ??= [.. Enumerable.Range(0, PillarsPerCubic).Select(Comb)];
        var byPillar = new double[_times.Length];
        for (int k = 0; k < _cubics.Length; k++)
        {
            int first = Math.Max(0, Math.Min(k / CubicTerms - 1 - Added, _times.Length - PillarsPerCubic));
            for (int i = first; i < Math.Min(first + PillarsPerCubic, _times.Length) && byCubic[k] != 0; i++)
            {
                byPillar[i] += byCubic[k] * combs[i % PillarsPerCubic][k];
            }
        }

        return byPillar;
    }

    internal override double LogDiscount(double time)
    {
        (int interval, double start) = IntervalOf(time, after: false);
        return -Horner.Value(Cubic(interval), time - start);
    }

    internal override Vector<double> LogDiscount(Vector<double> times)
    {
        (int interval, double start) = IntervalOf(Lanes.Last(times), after: false);
        return times[0] > start || interval == 0
            ? -Horner.Value(Cubic(interval), times - Vector.Create(start))
            : base.LogDiscount(times);
    }

    internal override double Forward(double time, bool after)
    {
        (int interval, double start) = IntervalOf(time, after);
        return Horner.Slope(Cubic(interval), time - start, time - start);
    }

    internal override void AddKnots(double horizon, List<double> knots) =>
        knots.AddRange(
            Search.Before(_interpolation == CurveInterpolation.LogLinearDiscount ? Times[..^1] : Times, horizon));

    private ReadOnlySpan<double> Cubic(int interval) => _cubics.AsSpan(CubicTerms * interval, CubicTerms);

    private double[] Cubics(double[] rates)
    {
        int last = _nodes.Length - 1;
        double Rate(int node) => rates[Math.Max(0, node - Added)];
        double Width(int j) => _nodes[j + 1] - _nodes[j];
        double Chord(int j) => (Rate(j + 1) * _nodes[j + 1] - Rate(j) * _nodes[j]) / Width(j);
        double Tangent(int node)
        {
            int j = Math.Clamp(node - 1, 0, Math.Max(0, last - 2));
            return last == 1
                ? Chord(0)
                : Chord(j) + (Chord(j + 1) - Chord(j))
                    * (2 * _nodes[node] - _nodes[j] - _nodes[j + 1]) / (Width(j) + Width(j + 1));
        }

        var cubics = new double[CubicTerms * _nodes.Length];
        for (int j = 0; j <= last; j++)
        {
            Span<double> cubic = cubics.AsSpan(CubicTerms * j, CubicTerms);
            cubic[0] = Rate(j) * _nodes[j];
            if (_interpolation == CurveInterpolation.LinearZero)
            {
                cubic[2] = j < last ? (Rate(j + 1) - Rate(j)) / Width(j) : 0;
                cubic[1] = Rate(j) + cubic[2] * _nodes[j];
            }
            else if (_interpolation == CurveInterpolation.LogLinearDiscount)
            {
                cubic[1] = Chord(Math.Min(j, last - 1));
            }
            else
            {
                cubic[1] = Tangent(j);
                cubic[2] = j < last ? (3 * Chord(j) - 2 * cubic[1] - Tangent(j + 1)) / Width(j) : 0;
                cubic[3] = j < last ? (cubic[1] + Tangent(j + 1) - 2 * Chord(j)) / Width(j) / Width(j) : 0;
            }
        }

        return cubics;
    }
}
