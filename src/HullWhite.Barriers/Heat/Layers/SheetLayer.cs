using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The field between two places at one clock. As a sink it is what a gate absorbs there.</summary>
internal sealed class SheetLayer(Side side, in Trace trace, GaussRule rule)
    : Layer(side, trace, rule.Count, rule, endRate: 0)
{
    /// <summary>The gate that it belongs to, if any.</summary>
    public Gate? Gate { get; init; }

    public override void Locate(Span<Vector<double>> backs, Span<Vector<double>> places, double gap)
    {
        for (int i = 0; i < backs.Length; i++)
        {
            places[i] = Lanes.Fma(backs[i], Trace.StartPlace - Trace.EndPlace, Trace.EndPlace);
            backs[i] = Vector.Create(gap);
        }
    }
}
