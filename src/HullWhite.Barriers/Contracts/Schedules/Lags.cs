using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Times that go with others: payments, fixings and notices.</summary>
internal static class Lags
{
    public static double[] Shifted(double[] times, double lag) => Array.ConvertAll(times, time => time + lag);

    /// <summary>A checked copy of increasing times, each at or after its anchor.</summary>
    public static double[] Later(
        IEnumerable<double> times,
        double[] anchors,
        string anchorName,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Beside(times, anchors, 1, anchorName, name);

    /// <summary>A checked copy of increasing times, each at or before its anchor.</summary>
    public static double[] Earlier(
        IEnumerable<double> times,
        double[] anchors,
        string anchorName,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Beside(times, anchors, -1, anchorName, name);

    private static double[] Beside(IEnumerable<double> times, double[] anchors, int side, string anchor, string name)
    {
        double[] copy = Guard.AnyTimes(Guard.Values(times, anchors.Length, Guard.AnyTime, name), name: name);
        for (int i = 0; i < copy.Length; i++)
        {
            double lag = side * (copy[i] - anchors[i]);
            if (lag < -Rounding.SameTime)
            {
                throw Guard.Broken(
                    FormattableString.Invariant($"{name}[{i}]"),
                    copy[i],
                    $"it must not be {(side > 0 ? "before" : "after")} {anchor}, {anchors[i]}");
            }

            copy[i] = lag > 0 ? copy[i] : anchors[i];
        }

        return copy;
    }
}
