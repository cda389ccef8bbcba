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
    private readonly Settlement[] _settlements;

    public SettledWalls(Walls walls, double[] times, Plan plan)
    {
        _walls = walls;
        _times = times;
        Corridor = new Corridor(walls, 0, times, plan);
        _settlements = [.. Corridor.Stages.OfType<Settlement>()];
        Watch = new Watch(0, times[^1], times);
    }

    public Corridor Corridor { get; }

    public override Watch Watch { get; }

    public override ReadOnlySpan<double> Knots => [];

    public override double LongestSegment => double.PositiveInfinity;

    /// <summary>The stages after one date's settlement, or from the start, up to another's.</summary>
    public ReadOnlySpan<Stage> Between(double? from, double to)
    {
        int IndexOf(double time) => Corridor.Stages.FindIndex(stage => stage is Settlement && stage.Start == time);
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

    /// <summary>A date with no settlement comes after the last path was touched.</summary>
    private WallPoint PointAt(double time) =>
        Search.CountBefore(_times, time) is var index && index < _settlements.Length
            ? _settlements[index].Alive
            : new WallPoint(VarianceAt(time), double.PositiveInfinity, double.PositiveInfinity, 0);
}
