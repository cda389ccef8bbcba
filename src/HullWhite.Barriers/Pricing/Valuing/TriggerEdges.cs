using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>One end of the interval on which a decision applies, and the trigger's date that puts it there.</summary>
internal readonly record struct TriggerEdge(double Place, TriggerEdges? Source = null, int Date = 0)
{
    /// <summary>What the rounding of its place may cost, as a share of the payment.</summary>
    public double Noise => Source?.NoiseOn(Date) ?? 0;
}

/// <summary>Where x meets one of a payoff's triggers on each of its dates. It is a wall that absorbs nothing.</summary>
internal sealed class TriggerEdges
{
    private readonly double[] _dates;
    private readonly WallPoint[] _points;

    public TriggerEdges(HullWhiteModel model, in BarrierCondition trigger, in ModelPoint horizon)
    {
        _dates = trigger.Monitoring.Dates ?? [];
        _points = new WallPoint[Lanes.Padded(_dates.Length)];
        Walls = new ModelWalls(model, trigger, horizon);
        Side = trigger.Lower is not null == trigger.On.IsRate ? Side.Lower : Side.Upper;
        Times = Lanes.Pack(_dates, _dates is [.., var last] ? last : 0);
        for (int i = 0; i < Times.Length; i++)
        {
            WallLanes walls = Walls.At(Times[i]);
            for (int lane = 0; lane < Lanes.Width; lane++)
            {
                _points[i * Lanes.Width + lane] = walls[lane].Settled();
            }
        }
    }

    public ModelWalls Walls { get; }

    /// <summary>The trigger is met beyond the wall on this side.</summary>
    public Side Side { get; }

    /// <summary>The dates, with the last repeated to fill a vector.</summary>
    public Vector<double>[] Times { get; }

    public double NoiseOn(int date)
    {
        var errors = new WallErrors();
        errors.NoteInstant(_points[date]);
        return errors.Noise;
    }

    /// <summary>Narrows an interval to where the trigger is met at a time, or where it is not.</summary>
    public void Narrow(double time, bool isMet, ref TriggerEdge lower, ref TriggerEdge upper)
    {
        int date = Search.CountBefore(_dates, time);
        var edge = new TriggerEdge(_points[date][Side], this, date);
        if (Side == Side.Upper == isMet)
        {
            lower = edge.Place > lower.Place ? edge : lower;
        }
        else
        {
            upper = edge.Place < upper.Place ? edge : upper;
        }
    }
}
