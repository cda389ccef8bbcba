using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>What a gate absorbs between two places, at one clock.</summary>
internal sealed class SheetLayer(Side side, double clock, double from, double to, ArraySegment<double> series)
    : Layer(side, GaussRule.Sixteen, series, Chebyshev.MaxPoints, Chebyshev.MaxPoints)
{
    public override double StartClock => clock;

    public override double EndClock => clock;

    public override double StartPlace => from;

    public override double EndPlace => to;

    protected override (Vector<double> Age, Vector<double> Place) Locate(Vector<double> back) => (default, Lanes.Fma(back, from - to, to));
}
