using System.Numerics;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>One end of the interval on which a decision applies, and the trigger's date that puts it there.</summary>
internal readonly record struct TriggerEdge(double Place, TriggerEdges? Source = null, int Date = 0);

/// <summary>Where x meets one of a payoff's triggers on each of its dates. It is a wall that absorbs nothing.</summary>
internal sealed class TriggerEdges
{
    private readonly double[] _dates;
    private readonly double[] _places;

    public TriggerEdges(HullWhiteModel model, in BarrierCondition trigger, in ModelPoint horizon)
    {
        _dates = trigger.Monitoring.Dates ?? [];
        _places = new double[Lanes.Padded(_dates.Length)];
        Walls = new ModelWalls(model, trigger, horizon);
        Side = trigger.Lower is not null == trigger.On.IsRate ? Side.Lower : Side.Upper;
        Times = Lanes.Pack(_dates, _dates is [.., var last] ? last : 0);
        for (int i = 0; i < Times.Length; i++)
        {
            WallLanes walls = Walls.At(Times[i]);
            for (int lane = 0; lane < Lanes.Width; lane++)
            {
                _places[i * Lanes.Width + lane] = walls[lane].Settled()[Side];
            }
        }
    }

    public ModelWalls Walls { get; }

    /// <summary>The trigger is met beyond the wall on this side.</summary>
    public Side Side { get; }

    /// <summary>The dates, with the last repeated to fill a vector.</summary>
    public Vector<double>[] Times { get; }

    /// <summary>Narrows an interval to where the trigger is met at a time, or where it is not.</summary>
    public void Narrow(double time, bool isMet, ref TriggerEdge lower, ref TriggerEdge upper)
    {
        int date = Search.CountBefore(_dates, time);
        var edge = new TriggerEdge(_places[date], this, date);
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
