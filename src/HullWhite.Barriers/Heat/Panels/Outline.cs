using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>A panel as far as its ends tell, which is enough to choose its length and its order.</summary>
internal readonly ref struct Outline
{
    public readonly Segment Segment;
    public readonly PanelMap Map;
    private readonly Trace _first;
    private readonly Trace _second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outline(Segment segment, PanelMap map, int direction)
    {
        Segment = segment;
        Map = map;
        Direction = direction;
        double from = direction * segment.VarianceAt(map.Start), to = direction * segment.VarianceAt(map.End);
        double share = Math.Abs(map.End - map.Start);
        double length = share == 1 ? to - from : share * Horner.Slope(segment.Variance, map.End, map.Start);
        Side side = segment.SideOf(0);
        _first = new Trace(from, to, length, segment.PlaceAt(side, map.Start), segment.PlaceAt(side, map.End));
        if (segment.Walls == 2)
        {
            _second = new Trace(
                from, to, length, segment.PlaceAt(Side.Upper, map.Start), segment.PlaceAt(Side.Upper, map.End));
        }
    }

    /// <summary>+1 forward in time, and −1 backward.</summary>
    public int Direction { get; }

    public double StartClock => _first.StartClock;

    public double EndClock => _first.EndClock;

    public double Length => _first.Length;

    /// <summary>The trace of one active wall.</summary>
    [UnscopedRef]
    public ref readonly Trace this[int wall] => ref wall == 0 ? ref _first : ref _second;
}
