namespace HullWhite.Barriers.Numerics;

/// <summary>Searches in sorted times, and on functions that may jump, which MathNet's solvers do not allow.</summary>
internal static class Search
{
    // A limit: this many steps, each keeping two thirds, take any interval of times down to its rounding.
    private const int MostSteps = 120;

    /// <summary>How many of the sorted <paramref name="times"/> lie strictly before <paramref name="time"/>.</summary>
    public static int CountBefore(ReadOnlySpan<double> times, double time)
    {
        int low = 0, high = times.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (times[middle] < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The first index at which a condition that stays true holds, or else the count.</summary>
    public static int FirstIndex(int count, Func<int, bool> holds)
    {
        int low = 0;
        for (int high = count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The sorted times before <paramref name="horizon"/>.</summary>
    public static ReadOnlySpan<double> Before(ReadOnlySpan<double> times, double horizon) =>
        times[..CountBefore(times, horizon)];

    /// <summary>
    /// The first of the increasing times that lies strictly after <paramref name="time"/>, or infinity.
    /// </summary>
    public static double NextAfter(ReadOnlySpan<double> times, double time) =>
        CountBefore(times, Math.BitIncrement(time)) is var next && next < times.Length
            ? times[next]
            : double.PositiveInfinity;

    /// <summary>
    /// One of the sorted times that differs from <paramref name="time"/> by rounding alone, as 3·0.1 does from 0.3; or
    /// null.
    /// </summary>
    public static double? SameInstant(ReadOnlySpan<double> times, double time) =>
        CountBefore(times, time - Rounding.SameTime) is var next && next < times.Length
            && times[next] <= time + Rounding.SameTime
            ? times[next]
            : null;

    public static double[] SortedDistinct(List<double> times)
    {
        times.Sort();
        int count = 0;
        for (int i = 0; i < times.Count; i++)
        {
            if (count == 0 || times[i] > times[count - 1])
            {
                times[count++] = times[i];
            }
        }

        times.RemoveRange(count, times.Count - count);
        return [.. times];
    }

    /// <summary>
    /// Where a condition that is false at <paramref name="from"/> and true at <paramref name="to"/> turns true.
    /// </summary>
    public static double FirstTrue(
        Func<double, bool> condition, double from, double to, double accuracy = 0.5 * Rounding.Chain)
    {
        for (int step = 0; step < MostSteps && to - from > accuracy * (1 + to); step++)
        {
            double middle = 0.5 * (from + to);
            (from, to) = condition(middle) ? (from, middle) : (middle, to);
        }

        return to;
    }

    /// <summary>Where a function with one hump on the interval is largest, by ternary search.</summary>
    public static double Maximum(Func<double, double> f, double from, double to)
    {
        for (int step = 0; step < MostSteps && to - from > Rounding.Finest * (1 + to); step++)
        {
            double third = (to - from) / 3;
            (from, to) = f(from + third) < f(to - third) ? (from + third, to) : (from, to - third);
        }

        return 0.5 * (from + to);
    }
}
