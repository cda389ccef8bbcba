using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Times that go with others: payments, fixings and notices.</summary>
internal static class Lags
{
    /// <summary>A choice: rolling a date to a business day moves it by less than this, which is eight days.</summary>
    public const double MostRoll = 8.0 / 365;

    /// <summary>A lag in years. A year or more is taken for a number of days.</summary>
    public static double Checked(double lag, [CallerArgumentExpression(nameof(lag))] string name = "") =>
        Guard.NotNegative(lag, name) < 1
            ? lag
            : throw Guard.Broken(name, lag, $"it is in years (2.0 / 365 for two days), and must be under 1");

    public static double[] Shifted(double[] times, double lag) => Array.ConvertAll(times, time => time + lag);

    /// <summary>A checked copy of times that do not fall, each at or after its anchor.</summary>
    public static double[] Later(
        IEnumerable<double> times,
        double[] anchors,
        string anchorName,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Beside(times, anchors, 1, anchorName, name);

    /// <summary>A checked copy of times that do not fall, each at or before its anchor.</summary>
    public static double[] Earlier(
        IEnumerable<double> times,
        double[] anchors,
        string anchorName,
        [CallerArgumentExpression(nameof(times))] string name = "") =>
        Beside(times, anchors, -1, anchorName, name);

    private static double[] Beside(IEnumerable<double> times, double[] anchors, int side, string anchor, string name)
    {
        double[] copy = Guard.Values(times, anchors.Length, Guard.AnyTime, name);
        for (int i = 0; i < copy.Length; i++)
        {
            double lag = side * (copy[i] - anchors[i]);
            if (lag < -Rounding.SameTime || (i > 0 && copy[i] < copy[i - 1] - Rounding.SameTime))
            {
                string entry = FormattableString.Invariant($"{name}[{i}]"), wrong = side > 0 ? "before" : "after";
                throw lag < -Rounding.SameTime
                    ? Guard.Broken(entry, copy[i], $"it must not be {wrong} {anchor}, {anchors[i]}")
                    : Guard.Broken(entry, copy[i], $"times must not fall, and the one before is {copy[i - 1]}");
            }

            copy[i] = Math.Max(lag > 0 ? Guard.AnyTime(copy[i]) : anchors[i], i > 0 ? copy[i - 1] : double.MinValue);
        }

        return copy;
    }
}
