using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>The field between two places at one clock. As a sink it is what a gate absorbs there.</summary>
internal sealed class SheetLayer(Side side, in Trace trace, GaussRule rule)
    : Layer(side, trace, rule.Count, rule, endRate: 0)
{
    /// <summary>The gate that it belongs to, if any.</summary>
    public Gate? Gate { get; private init; }

    /// <summary>The sheet with these values at a rule's nodes, channel by channel, each times its width.</summary>
    public static SheetLayer Of(
        Side side,
        in Trace trace,
        GaussRule rule,
        ReadOnlySpan<Vector<double>> values,
        double weight,
        Gate? gate,
        Arena arena)
    {
        var sheet = new SheetLayer(side, trace, rule) { Gate = gate };
        int height = rule.NodeLanes.Length;
        sheet.Hold(values, height, values.Length / height, PanelRule.OfOrder(rule.Count).Series, rule, arena);
        sheet.Weigh(weight);
        for (int i = 0; i < height; i++)
        {
            sheet.Points.Vectors[i] = default;
            sheet.Points.Vectors[height + i] = Lanes.Fma(rule.NodeLanes[i], trace.Motion, trace.StartPlace);
        }

        return sheet;
    }

    public override void Locate(Span<Vector<double>> backs, Span<Vector<double>> places, double gap)
    {
        for (int i = 0; i < backs.Length; i++)
        {
            places[i] = Lanes.Fma(backs[i], Trace.StartPlace - Trace.EndPlace, Trace.EndPlace);
            backs[i] = Vector.Create(gap);
        }
    }
}
