using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Takes a march across gates: the field beyond a gate is sampled, and cancelled by sheets with that density.
/// </summary>
internal struct GateCrossing(MarchState state)
{
    // The field was last zero beyond these places, and has spread from them since.
    private Bound _lower = new(double.PositiveInfinity, double.PositiveInfinity);
    private Bound _upper = new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>More of the free field starts at a clock, between two places.</summary>
    public void NoteSupport(double clock, double lower, double upper)
    {
        _lower = new Bound(Math.Min(_lower.Clock, clock), Math.Min(_lower.Place, lower));
        _upper = new Bound(Math.Min(_upper.Clock, clock), Math.Max(_upper.Place, upper));
    }

    public void NoteWall(Side side, double clock, double place) =>
        (side == Side.Lower ? ref _lower : ref _upper) = new Bound(clock, place);

    public void Cross(Gate gate, double clock)
    {
        if (gate.Variance == 0 || double.IsPositiveInfinity(_lower.Clock))
        {
            return;
        }

        double root = Math.Sqrt(gate.Variance), reach = state.Plan.Reach;
        double lowest = Math.Max(_lower.Place - reach * Math.Sqrt(clock - _lower.Clock), -reach * root);
        double highest = Math.Min(_upper.Place + reach * Math.Sqrt(clock - _upper.Clock), reach * root);
        double lowerCut = Math.Min(gate.Lower, highest), upperCut = Math.Max(Math.Max(gate.Upper, gate.Lower), lowest);
        bool cutsLower = lowerCut - lowest > Rounding.Finest * root;
        bool cutsUpper = highest - upperCut > Rounding.Finest * root;
        List<SheetLayer> sheets = [];
        if (cutsLower)
        {
            new SheetSampler(state, clock, Side.Lower, gate, sheets).Cover(lowest, lowerCut);
        }

        if (cutsUpper)
        {
            new SheetSampler(state, clock, Side.Upper, gate, sheets).Cover(upperCut, highest);
        }

        foreach (SheetLayer sheet in sheets)
        {
            state.Field.History.Add(sheet);
        }

        NoteCut(cutsLower, Side.Lower, clock, lowerCut);
        NoteCut(cutsUpper, Side.Upper, clock, upperCut);
    }

    private void NoteCut(bool isCut, Side side, double clock, double place)
    {
        if (isCut)
        {
            NoteWall(side, clock, place);
            state.Edges.Add(new Edge(clock, place, Ramp: 0));
        }
    }

    private readonly record struct Bound(double Clock, double Place);
}
