namespace HullWhite.Barriers.Reference;

/// <summary>Times that differ only by the rounding of arithmetic on dates are one instant.</summary>
internal static class Instants
{
    private const double Apart = 1e-9;

    public static bool Is(this double time, double other) => Math.Abs(time - other) <= Apart;

    public static bool IsAfter(this double time, double other) => time > other + Apart;

    public static bool IsPast(this double time) => time < -Apart;

    /// <summary>The first of the others that is the same instant, or else the time itself.</summary>
    public static double SnappedTo(this double time, IEnumerable<double> others) =>
        others.FirstOrDefault(other => other.Is(time), time);

    /// <summary>A level on a date. At the instant of a step, the earlier value holds.</summary>
    public static double OnDate(this FunctionTerms level, double date) => level.At(date.SnappedTo(level.Times ?? []));

    /// <summary>The value that was fixed at a time, if there is one.</summary>
    public static double? At(this FixingTerms? fixings, double time)
    {
        int index = Array.FindIndex(fixings?.Times ?? [], other => other.Is(time));
        return index < 0 ? null : fixings!.Values[index];
    }
}
