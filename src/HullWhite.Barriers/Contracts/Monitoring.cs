using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>When a barrier is watched. Times are years from today, and must lie within the option's life.</summary>
public sealed class Monitoring
{
    private Monitoring(double from, double to, double[]? dates)
    {
        From = from;
        To = to;
        Dates = dates;
    }

    /// <summary>At all times from today to expiry.</summary>
    public static Monitoring Continuous { get; } = new(0, double.PositiveInfinity, null);

    internal static Monitoring Never { get; } = new(0, 0, []);

    internal double From { get; }

    internal double To { get; }

    internal double[]? Dates { get; }

    /// <summary>
    /// At all times from <paramref name="from"/> to <paramref name="to"/>, both included. Being beyond a level when the
    /// window opens is a touch.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A time is negative or not finite, or the window ends before it starts.
    /// </exception>
    public static Monitoring Window(double from, double to) =>
        new(Guard.NotAfter(Guard.Time(from), Guard.Time(to), "the end of the window", nameof(from)), to, null);

    /// <summary>
    /// Only on the given dates, of which there may be 50,000. Today and the expiry count only if they are listed.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no dates or too many, or they are not increasing times.
    /// </exception>
    public static Monitoring OnDates(IEnumerable<double> dates)
    {
        double[] times = Guard.Times(dates);
        return new Monitoring(times[0], times[^1], times);
    }

    /// <summary>A time that differs from one of the payoff's expiries by rounding alone is that expiry.</summary>
    internal Monitoring AlignedWith(Payoff payoff)
    {
        double[] expiries = [.. payoff.Expiries];
        double Aligned(double time) => time > 0 ? Search.SameInstant(expiries, time) ?? time : time;
        return Aligned(From) == From && Aligned(To) == To
            && Array.TrueForAll(Dates ?? [], date => Aligned(date) == date)
            ? this
            : new Monitoring(Aligned(From), Aligned(To), Dates?.Select(Aligned).Distinct().ToArray());
    }

    internal bool IsSameAs(Monitoring other) =>
        this == other || (From == other.From && To == other.To && Dates.AsSpan().SequenceEqual(other.Dates));
}
