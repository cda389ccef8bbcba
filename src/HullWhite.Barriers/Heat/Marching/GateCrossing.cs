using System.Diagnostics.CodeAnalysis;

namespace HullWhite.Barriers.Heat;

/// <summary>Every jump of a wall: the field beyond the gate's levels is sampled, and cancelled by a sheet of sinks with that density.</summary>
internal struct GateCrossing(double startClock, (double Lower, double Upper) support)
{
    // The field was last zero beyond these places, and has spread from them since.
    private Bound _lower = new(startClock, support.Lower, IsWall: false);
    private Bound _upper = new(startClock, support.Upper, IsWall: false);

    public void NoteWall(Layer layer) => BoundOf(layer.Side) = new Bound(layer.EndClock, layer.EndPlace, IsWall: true);

    public void Cross(Gate gate, double clock, in SheetSampler sampler)
    {
        (Field field, _, Edges edges, Plan plan) = sampler;
        if (clock <= startClock || gate.Variance == 0)
        {
            return;
        }

        List<Layer> sheets = [];
        double root = Math.Sqrt(gate.Variance), thinnest = 1e-13 * root;
        double lowest = Math.Max(_lower.Place - plan.Reach * Math.Sqrt(clock - _lower.Clock), -plan.Reach * root);
        double highest = Math.Min(_upper.Place + plan.Reach * Math.Sqrt(clock - _upper.Clock), plan.Reach * root);
        ReadOnlySpan<(double From, double To)> zones = [(lowest, Math.Min(gate.Lower, highest)), (Math.Max(Math.Max(gate.Upper, gate.Lower), lowest), highest)];
        foreach (Side side in Sides.Both)
        {
            if (zones[(int)side] is var (from, to) && to - from > thinnest)
            {
                // After free diffusion the zone is about one reach wide, which takes two sheets.
                double spread = Math.Sqrt(clock - BoundOf(side).Clock);
                sampler.Cover(side, clock, double.PositiveInfinity, from, to, to - from < 10 * spread ? 5 * spread : double.PositiveInfinity, sheets);
            }
        }

        foreach (Side side in Sides.Both)
        {
            ref Bound bound = ref BoundOf(side);
            if (bound.IsWall && bound.Clock == clock)
            {
                edges.Add(clock, bound.Place, isJump: false);
            }

            if (zones[(int)side] is var (from, to) && to - from > thinnest)
            {
                bound = new Bound(clock, side == Side.Lower ? to : from, IsWall: false);
                edges.Add(clock, bound.Place, isJump: true);
            }
        }

        foreach (Layer sheet in sheets)
        {
            field.History.Add(sheet);
        }
    }

    [UnscopedRef]
    private ref Bound BoundOf(Side side) => ref side == Side.Lower ? ref _lower : ref _upper;

    private readonly record struct Bound(double Clock, double Place, bool IsWall);
}
