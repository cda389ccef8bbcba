using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>The field at the two ends of a gate, before its cut.</summary>
internal readonly record struct GateView(Gate Gate, FieldPoint Lower, FieldPoint Upper)
{
    public FieldPoint this[Side side] => side == Side.Lower ? Lower : Upper;
}

/// <summary>What a march has found on its walls and at its gates: all that a march the other way needs of it.</summary>
/// <param name="Layers">Its walls' layers.</param>
/// <param name="Views">One for each gate and channel, in the order in which it met them.</param>
/// <param name="Channels">The number of channels.</param>
internal sealed record Passage(List<WallLayer> Layers, List<GateView> Views, int Channels)
{
    public static Passage Of(March march)
    {
        List<WallLayer> layers = [];
        foreach (Layer layer in march.State.Field.History.Layers)
        {
            if (layer is WallLayer wall)
            {
                layers.Add(wall);
            }
        }

        return new Passage(layers, march.GateViews ?? [], march.State.Field.Channels);
    }

    /// <summary>Lets it outlive the arena of its march.</summary>
    public Passage KeptIn(Arena arena)
    {
        Layers.ForEach(layer => layer.MoveTo(arena));
        return this;
    }
}
