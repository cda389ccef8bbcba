using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>The derivatives of a price by one projection curve, with the discount curve held fixed.</summary>
public sealed class CurveBuckets
{
    internal CurveBuckets(double[] times, double[] pillars)
    {
        Times = Array.AsReadOnly(times);
        Pillars = Array.AsReadOnly(pillars);
    }

    /// <summary>The times of the buckets, found as for <see cref="RiskLadder.CurveTimes"/>.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>By the continuously compounded zero rate at each of those times.</summary>
    public IReadOnlyList<double> Pillars { get; }

    /// <summary>The sum of the buckets, and their number.</summary>
    public override string ToString() => Describe(Pillars);

    internal static string Describe(IReadOnlyList<double> pillars) => pillars.Count == 0
        ? "without buckets"
        : $"{Text.Of(pillars.Sum())} over {Text.Count(pillars.Count, "bucket")}";
}
