using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// When a barrier is watched. Times are years from today, and must not be after the option's expiry. Past ones are
/// taken to have seen no touch, unless a fixing or <see cref="BarrierOption.AlreadyTouched(double)"/> says so.
/// </summary>
public sealed class Monitoring
{
    private readonly double[]? _times;

    private Monitoring(double start, double end, double[]? times, bool skipsToday = false)
    {
        Start = start;
        End = end;
        _times = times;
        int past = Search.CountBefore(times, skipsToday ? Rounding.SameTime : 0);
        Dates = end < 0 ? [] : past == 0 ? times : [.. times.AsSpan(past)];
        From = Dates is [var first, ..] ? first : Dates is null ? Math.Max(0, start) : 0;
        To = Dates is [] ? 0 : end;
    }

    /// <summary>At all times from today to expiry.</summary>
    public static Monitoring Continuous { get; } = new(0, double.PositiveInfinity, null);

    /// <summary>The first time that is watched.</summary>
    public double Start { get; }

    /// <summary>The last time that is watched; infinity for <see cref="Continuous"/>.</summary>
    public double End { get; }

    /// <summary>The dates that are watched, or null if it is all times from the start to the end.</summary>
    public IReadOnlyList<double>? Times => _times is null ? null : Array.AsReadOnly(_times);

    internal static Monitoring Never { get; } = new(0, 0, []);

    /// <summary>The first time that is still to be watched.</summary>
    internal double From { get; }

    internal double To { get; }

    /// <summary>The dates that are still to be watched. A window that is past has none.</summary>
    internal double[]? Dates { get; }

    /// <summary>
    /// At all times from <paramref name="from"/> to <paramref name="to"/>, both included. Being beyond a level when the
    /// window opens is a touch.
    /// </summary>
    /// <exception cref="ArgumentException">A time is not finite, or the window ends before it starts.</exception>
    public static Monitoring Window(double from, double to)
    {
        to = Guard.ExactTime(to);
        return new(Guard.NotAfter(Guard.ExactTime(from), to, "the end of the window", nameof(from)), to, null);
    }

    /// <summary>
    /// Only on the given dates, of which there may be 50,000. Today and the expiry count only if they are listed.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no dates or too many, or they are not increasing times.
    /// </exception>
    public static Monitoring OnDates(IEnumerable<double> dates) => Of(Guard.ExactTimes(dates));

    /// <summary>The times in words.</summary>
    public override string ToString() => _times is not null ? $"on dates {Text.Of(_times)}"
        : double.IsFinite(End) ? $"from {Text.Of(Start)} to {Text.Of(End)}"
        : "at all times";

    internal static Monitoring Of(double[] dates) => dates is [] ? Never : new(dates[0], dates[^1], dates);

    /// <summary>Whether a time was watched, or will be.</summary>
    internal bool Includes(double time) => _times is null
        ? time >= Start - Rounding.SameTime && time <= End + Rounding.SameTime
        : Search.SameInstant(_times, time) is not null;

    /// <summary>The same, with today's date left to a fixing.</summary>
    internal Monitoring AfterToday() => _times is null ? this : new(Start, End, _times, skipsToday: true);

    /// <summary>The part that is after one time, and not after another.</summary>
    internal Monitoring Between(double after, double last)
    {
        if (_times is null)
        {
            // It opens a distinct instant later, when a level that steps at that time has stepped.
            double from = Math.Max(Start, after + 2 * Rounding.SameTime), to = Math.Min(End, last);
            return from <= to ? new(from, to, null) : Never;
        }

        int first = Search.CountBefore(_times, after + Rounding.SameTime);
        return Of([.. _times.AsSpan(first, Search.CountBefore(_times, last + Rounding.SameTime) - first)]);
    }

    /// <summary>A time that differs from one of the payoff's expiries by rounding alone is that expiry.</summary>
    internal Monitoring AlignedWith(Payoff payoff)
    {
        double[] expiries = [.. payoff.Expiries];
        double Aligned(double time) => time > 0 ? Search.SameInstant(expiries, time) ?? time : time;
        return Aligned(Start) == Start && Aligned(End) == End
            && Array.TrueForAll(_times ?? [], date => Aligned(date) == date)
            ? this
            : new Monitoring(Aligned(Start), Aligned(End), _times?.Select(Aligned).Distinct().ToArray());
    }

    internal bool IsSameAs(Monitoring other) => this == other || (From == other.From && To == other.To
        && Dates is null == other.Dates is null && Dates.AsSpan().SequenceEqual(other.Dates));
}
