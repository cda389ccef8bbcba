using System.Numerics;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Walls that are watched between dates too, as they stand on those dates. The corridor has the rest.
/// </summary>
internal sealed class SettledWalls : Walls
{
    private readonly Walls _walls;
    private readonly double[] _times;

    // Where each date's settlement stands among the stages.
    private readonly int[] _indices;

    public SettledWalls(Walls walls, double[] times, Plan plan)
    {
        _walls = walls;
        _times = times;
        Corridor = new Corridor(walls, 0, times, plan);
        _indices = [.. Enumerable.Range(0, Corridor.Stages.Count).Where(i => Corridor.Stages[i] is Settlement)];
        Watch = new Watch(0, times[^1], times);
    }

    public Corridor Corridor { get; }

    public override Watch Watch { get; }

    public override ReadOnlySpan<double> Knots => [];

    public override double LongestSegment => double.PositiveInfinity;

    /// <summary>The stages after one date's settlement, or from the start, up to another's.</summary>
    public ReadOnlySpan<Stage> Between(double? from, double to)
    {
        int first = from is { } time ? IndexOf(time) + 1 : 0;
        return IndexOf(to) is var end && end > first ? CollectionsMarshal.AsSpan(Corridor.Stages)[first..end] : [];
    }

    public override WallLanes At(Vector<double> times)
    {
        Vector<double> Each(Func<WallPoint, double> part) =>
            Lanes.Each(times, part, (pick, time) => pick(PointAt(time)));
        return new WallLanes(
            Each(point => point.Variance), Each(point => point.Lower), Each(point => point.Upper), default);
    }

    public override double VarianceAt(double time) => _walls.VarianceAt(time);

    public override double TimeOfCut(Side side, double date) =>
        SettlementOf(date) is { Gate: { } gate } settlement ? gate.TimeOf(side, settlement.Alive[side]) : date;

    /// <summary>A date with no settlement comes after the last path was touched. It has the index −1.</summary>
    private int IndexOf(double time) =>
        Search.CountBefore(_times, time) is var date && date < _indices.Length ? _indices[date] : -1;

    private Settlement? SettlementOf(double time) =>
        IndexOf(time) is >= 0 and var index ? (Settlement)Corridor.Stages[index] : null;

    private WallPoint PointAt(double time) => SettlementOf(time)?.Alive
        ?? new WallPoint(VarianceAt(time), double.PositiveInfinity, double.PositiveInfinity, 0);
}
