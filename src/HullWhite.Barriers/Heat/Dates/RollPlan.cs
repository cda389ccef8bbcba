using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>How far a roll follows x on each date, and from which date on it must follow it at all.</summary>
internal sealed class RollPlan
{
    // Fitted: the further depth for the tails of x, and for two derivatives by the start.
    private const double TailDepth = 2;
    private const double DerivativeDepth = 0.5;

    // Derived: each date gives a path another chance to get far, but close dates give about reach²·ln n/2 in all.
    private const double MostChances = 80;

    // Fitted: the continuation feels the end of the range for about this many standard deviations inward.
    private const double Fringe = 1;

    private readonly double _tailDepth;
    private readonly double _extraReach;

    public RollPlan(Timetable timetable, Plan plan)
    {
        Timetable = timetable;
        Plan = plan;
        Depth = plan.Depth + (plan.Settings.Derivatives ? DerivativeDepth : 0);
        Span<Date> dates = timetable.Dates;
        _tailDepth = Depth + TailDepth + Rough.Log(Math.Min(dates.Length, MostChances));
        _extraReach = timetable.Steepness + (timetable.HasRights ? Fringe : 0);
        Reach = Math.Sqrt(2 * _tailDepth) + _extraReach;
        while (FreeDates < dates.Length && IsFree(dates[FreeDates]))
        {
            FreeDates++;
        }
    }

    public Timetable Timetable { get; }

    public Plan Plan { get; }

    public double Depth { get; }

    /// <summary>The number of standard deviations beyond which nothing matters to the value.</summary>
    public double Reach { get; }

    /// <summary>
    /// The dates at the front that cut no path off. Their claims have closed forms, so they need no field.
    /// </summary>
    public int FreeDates { get; }

    /// <summary>The further depth with which derivatives feel an early date.</summary>
    public double EarlyDepth(in Date date) =>
        Plan.Settings.Derivatives ? Math.Min(Rough.Log(Timetable.Dates[^1].Variance / date.Variance), Depth) : 0;

    /// <summary>How far x is followed on a date.</summary>
    public double BoundOf(in Date date)
    {
        bool isEarly = Plan.Settings.Derivatives && date.Variance > 0;
        return Math.Sqrt(date.Variance)
            * (isEarly ? Math.Sqrt(2 * (_tailDepth + EarlyDepth(date))) + _extraReach : Reach);
    }

    /// <summary>How far the continuation is good enough to decide a right.</summary>
    public double TrustedOn(in Date date) => BoundOf(date) - Fringe * Math.Sqrt(date.Variance);

    private bool IsFree(in Date date)
    {
        double bound = Timetable.HasRights ? TrustedOn(date) : BoundOf(date);
        bool isFree = (date.Rights == 0 && !Timetable.IsWatchedBetween) || date.Variance == 0;
        foreach (ref readonly Piece piece in Timetable.PiecesOf(date))
        {
            isFree &= !(piece.Continues || piece.Blurred is not null)
                || (Math.Abs(piece.Lower.Place) >= bound && Math.Abs(piece.Upper.Place) >= bound);
        }

        return isFree;
    }
}
