using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>The values that a rate or a price had at times up to today.</summary>
internal sealed class Fixings(double[] times, double[] values)
{
    public static Fixings None { get; } = new([], []);

    public double[] Times => times;

    public double[] Values => values;

    public IReadOnlyList<KeyValuePair<double, double>> Pairs =>
        [.. times.Zip(values, (time, value) => new KeyValuePair<double, double>(time, value))];

    public static Fixings Create(
        IEnumerable<double> times, IEnumerable<double> values, Func<double, string, double> check, string valuesName)
    {
        double[] past = Guard.AnyTimes(times, least: 0);
        Guard.CheckEach(past, (time, name) => Guard.NotAfter(time, 0, "today", name), nameof(times));
        return new Fixings(past, Guard.Values(values, past.Length, check, valuesName));
    }

    public double? Find(double time) =>
        Search.SameInstant(times, time) is { } same ? values[Search.CountBefore(times, same)] : null;

    /// <summary>The fixing at a time, or null if the model is to give it. One that is past must be there.</summary>
    public double? Known(double time, string name) => Find(time) ?? (time >= 0 ? null : throw Missing(time, name));

    public static ArgumentException Missing(double time, string name) => new(
        FormattableString.Invariant($"{name} has no fixing at time {time}, which is past and still matters. ")
            + "Give it by WithFixings.",
        name);
}
