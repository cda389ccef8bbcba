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
        List<SheetLayer> sheets = Beyond(gate.Lower, gate.Upper, clock, state.Field, gate);
        foreach (SheetLayer sheet in sheets)
        {
            state.Field.History.Add(sheet);
        }

        NoteCut(Side.Lower, clock, sheets.FindLast(sheet => sheet.Side == Side.Lower)?.Trace.EndPlace);
        NoteCut(Side.Upper, clock, sheets.Find(sheet => sheet.Side == Side.Upper)?.Trace.StartPlace);
    }

    /// <summary>Sheets that hold a field below one place and above another.</summary>
    public readonly List<SheetLayer> Beyond(double lower, double upper, double clock, Field field, Gate? gate = null)
    {
        List<SheetLayer> sheets = [];
        if (clock == 0 || double.IsPositiveInfinity(_lower.Clock))
        {
            return sheets;
        }

        double root = Math.Sqrt(Math.Abs(clock)), reach = state.Plan.Reach;
        double lowest = Math.Max(_lower.Place - reach * Math.Sqrt(clock - _lower.Clock), -reach * root);
        double highest = Math.Min(_upper.Place + reach * Math.Sqrt(clock - _upper.Clock), reach * root);
        double lowerCut = Math.Min(lower, highest), upperCut = Math.Max(Math.Max(upper, lower), lowest);
        if (lowerCut - lowest > Rounding.Finest * root)
        {
            new SheetSampler(state, field, clock, Side.Lower, gate, sheets).Cover(lowest, lowerCut);
        }

        if (highest - upperCut > Rounding.Finest * root)
        {
            new SheetSampler(state, field, clock, Side.Upper, gate, sheets).Cover(upperCut, highest);
        }

        return sheets;
    }

    private void NoteCut(Side side, double clock, double? cut)
    {
        if (cut is { } place)
        {
            NoteWall(side, clock, place);
            state.Edges.Add(new Edge(clock, place, Ramp: 0));
        }
    }

    private readonly record struct Bound(double Clock, double Place);
}
