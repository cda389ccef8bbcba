using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Steps of a level, jumps of the forward rate and the contract's own times that differ by rounding alone. In which
/// order they fell would decide whether a level is seen for an instant, which can halve a price. So each such cluster
/// is made one event, at the contract's time.
/// </summary>
internal sealed class CoincidentJumps
{
    private readonly List<(double First, double Last, double Event)> _clusters = [];
    private readonly double[] _ends;

    private CoincidentJumps(double[] jumps, double[] contractTimes, double opening)
    {
        double[] times = Search.SortedDistinct([.. jumps, .. contractTimes]);
        for (int first = 0, last = 0; first < times.Length; first = ++last)
        {
            while (last + 1 < times.Length && times[last + 1] - times[first] <= Rounding.SameTime)
            {
                last++;
            }

            if (last > first && times[first] > 0)
            {
                int next = Search.CountBefore(contractTimes, Math.BitIncrement(times[last]));
                double latest = next > 0 && contractTimes[next - 1] >= times[first]
                    ? contractTimes[next - 1]
                    : times[first];
                _clusters.Add(
                    (times[first], times[last], times[first] <= opening && opening <= times[last] ? opening : latest));
            }
        }

        _ends = [.. _clusters.Select(cluster => cluster.Last)];
    }

    /// <summary>Null if there is no cluster, as is usual.</summary>
    public static CoincidentJumps? Find(
        HullWhiteModel model, BarrierCondition condition, double horizon, ReadOnlySpan<BarrierOption> options)
    {
        List<double> jumps = [], expiries = [];
        foreach (BarrierOption option in options)
        {
            expiries.AddRange(option.Payoff.Expiries);
        }

        Monitoring monitoring = condition.Monitoring;
        condition.AddKnots(horizon, jumps);
        jumps.AddRange(condition.Lower is null ? [] : condition.Lower.Knots);
        jumps.AddRange(condition.Upper is null ? [] : condition.Upper.Knots);
        if (condition.On.Bonds.IsEmpty)
        {
            model.Curve.AddKnots(horizon + Rounding.SameTime, jumps);
        }

        double[] contractTimes = Search.SortedDistinct(
            [.. monitoring.Dates ?? [.. expiries, monitoring.From, Math.Min(monitoring.To, horizon)]]);
        if (condition.IsOpaque && monitoring.Dates is null)
        {
            // At an expiry, or a knot beside one, a caller's level may have stepped already. Its earlier side is one
            // number before.
            jumps.AddRange(
                [
                    .. contractTimes.Concat(jumps)
                        .Where(time => time > monitoring.From && Search.SameInstant(contractTimes, time) is not null)
                        .Select(Math.BitDecrement),
                ]);
        }

        return new CoincidentJumps([.. jumps], contractTimes, monitoring.From) is { _ends.Length: > 0 } found
            ? found
            : null;
    }

    public void AddKnots(List<double> knots) => knots.AddRange(_clusters.Select(cluster => cluster.Event));

    /// <summary>
    /// The time at which to read what may jump. At the event itself that is its earlier side, or its later one if
    /// <paramref name="after"/>.
    /// </summary>
    public double Resolve(double time, bool after)
    {
        int index = Search.CountBefore(_ends, time);
        if (index == _ends.Length || time < _clusters[index].First)
        {
            return time;
        }

        (double first, double last, double when) = _clusters[index];
        return time > when || (time == when && after) ? Math.BitIncrement(last) : first;
    }
}
