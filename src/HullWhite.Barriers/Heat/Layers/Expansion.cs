using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The field of a box of old sources as a Hermite series about its centre: the fast Gauss transform that the paper's
/// section 5 proposes. The Gaussians differ in age as well as in place, but ∂n/∂age = ½·∂²n/∂x², so a source that lies
/// δ beside the centre and is τ older has the field exp(δ·D + ½τ·D²)·n, with D = −∂/∂x. The series holds the sums of
/// those operators' coefficients, in a unit of length of its own.
/// </summary>
internal sealed class Expansion
{
    // Fitted: the terms fall by √FarLength each, and the width of a far box costs this much more depth.
    private const double ExtraDepth = 3;

    // Derived: enough for the finest goal.
    private const int MostTerms = PowerSeries.MostTerms;

    private readonly Block _moments;
    private readonly int _terms;
    private readonly double _unit;

    /// <summary>An empty series for a box that is far from the clock.</summary>
    public Expansion(Side side, in Box box, double clock, int channels, Plan plan)
    {
        Side = side;
        Box = box;
        _unit = Math.Sqrt(clock - box.Clock);
        _terms = Math.Min(MostTerms, Lanes.Padded((int)(2 * (plan.Depth + ExtraDepth) / -Math.Log(Box.FarLength))));
        _moments = plan.Arena.Take(channels * _terms);
        _moments.Numbers.Clear();
    }

    public Side Side { get; }

    public Box Box { get; }

    /// <summary>Adds the points of some layers, gathered with their ages at the centre's clock.</summary>
    public void Add(Sources points)
    {
        Span<Vector<double>> sums = Lanes.Of(stackalloc double[_terms * Lanes.Width]);
        for (int channel = 0; channel < points.Channels; channel++)
        {
            sums.Clear();
            for (int i = 0; i < points.Ages.Length; i++)
            {
                AddCoefficients(
                    (points.Places[i] - Vector.Create(Box.Place)) / _unit,
                    points.Ages[i] / (_unit * _unit),
                    points.Masses(channel)[i],
                    sums);
            }

            Span<double> moments = Moments(channel);
            for (int k = 0; k < moments.Length; k++)
            {
                moments[k] += Vector.Sum(sums[k]);
            }
        }
    }

    /// <summary>
    /// Adds the series of a box within this one: its operator times that of the step between the centres.
    /// </summary>
    public void Add(Expansion inner)
    {
        Span<Vector<double>> lanes = Lanes.Of(stackalloc double[_terms * Lanes.Width]);
        Span<double> step = stackalloc double[2 * _terms];
        double shift = (inner.Box.Place - Box.Place) / _unit, older = (Box.Clock - inner.Box.Clock) / (_unit * _unit);
        AddCoefficients(Vector.Create(shift), Vector.Create(older), Vector<double>.One, lanes);
        for (int k = 0; k < _terms; k++)
        {
            step[_terms + k] = lanes[k][0];
        }

        for (int channel = 0; channel * _terms < _moments.Length; channel++)
        {
            Span<Vector<double>> moments = Lanes.Of(Moments(channel));
            double scale = 1, ratio = inner._unit / _unit;
            for (int k = 0; k < _terms; k++, scale *= ratio)
            {
                int first = k / Lanes.Width;
                Lanes.AddScaled(
                    moments[first..], scale * inner.Moments(channel)[k], Lanes.Of(step[(_terms - k % Lanes.Width)..]));
            }
        }
    }

    /// <summary>α·F + β·∂F/∂x of one channel at a vector of targets, whose offsets are from the clock.</summary>
    public Vector<double> Evaluate(int channel, double clock, in KernelTargets targets)
    {
        Vector<double> age = targets.Offset + Vector.Create(clock - Box.Clock);
        Vector<double> distance = targets.Place - Vector.Create(Box.Place);
        Vector<double> inverse = Vector.Create(_unit * _unit) / age, slope = distance * inverse / _unit;

        // Beyond the range of the exponential nothing would hold the polynomials down.
        Vector<double> isFelt = Vector.LessThan<double>(distance * distance, age * (Plan.Farthest * Plan.Farthest));
        if (Vector.AsVectorInt64(isFelt) == default)
        {
            return default;
        }

        // Dᵏn = gₖ·n, where g₁ = slope and gₖ₊₁ = slope·gₖ − k·inverse·gₖ₋₁.
        Vector<double> before = Vector<double>.One, next = slope, pull = inverse, value = default, derivative = default;
        foreach (double moment in Moments(channel))
        {
            value = Lanes.Fma(before, Vector.Create(moment), value);
            derivative = Lanes.Fma(next, Vector.Create(moment), derivative);
            (before, next) = (next, Lanes.Fma(slope, next, -(pull * before)));
            pull += inverse;
        }

        return isFelt & HeatKernel.Mixed(
            distance, age, Lanes.Fma(targets.Alpha, value, derivative * (-targets.Beta / _unit)), default);
    }

    /// <summary>Adds mass times the coefficients of exp(δ·D + ½τ·D²), which obey k·cₖ = δ·cₖ₋₁ + τ·cₖ₋₂.</summary>
    private static void AddCoefficients(
        Vector<double> shift, Vector<double> older, Vector<double> mass, Span<Vector<double>> sums)
    {
        Vector<double> before = default;
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] += mass;
            double inverse = PowerSeries.Inverses[k + 1];
            (before, mass) = (mass, Lanes.Fma(shift * inverse, mass, older * inverse * before));
        }
    }

    private Span<double> Moments(int channel) => _moments.Numbers.Slice(channel * _terms, _terms);
}
