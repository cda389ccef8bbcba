using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Turns derivatives by ln P(0,t) and by the forward rate into those by the zero rates of a curve's pillars.
/// </summary>
internal sealed class PillarGradient(PillarCurve curve)
{
    // The derivatives by the coefficients of the curve's cubics.
    private readonly double[] _byCubic = new double[PillarCurve.CubicTerms * (curve.Times.Length + 1)];

    /// <summary>Adds derivatives at times that do not fall from lane to lane.</summary>
    public void AddLogDiscount(Vector<double> times, Vector<double> weights)
    {
        (int interval, double start) = curve.IntervalOf(Lanes.Last(times), after: false);
        if (times[0] < start)
        {
            for (int i = 0; i < Lanes.Width; i++)
            {
                AddLogDiscount(Vector.Create(times[i]), Lanes.Alone(weights[i]));
            }

            return;
        }

        foreach (ref double byPower in _byCubic.AsSpan(PillarCurve.CubicTerms * interval, PillarCurve.CubicTerms))
        {
            byPower -= Vector.Sum(weights);
            weights *= times - Vector.Create(start);
        }
    }

    /// <summary>Where the forward rate jumps, <paramref name="after"/> picks the side.</summary>
    public void AddForward(double time, bool after, double weight)
    {
        (int interval, double start) = curve.IntervalOf(time, after);
        for (int power = 1; power < PillarCurve.CubicTerms; power++, weight *= time - start)
        {
            _byCubic[PillarCurve.CubicTerms * interval + power] += power * weight;
        }
    }

    public double[] Result() => curve.ByPillar(_byCubic);
}
